.PHONY: generate test tools mutants quality

# Every test, with the real assemblers and simulators: none may be skipped.
test: tools
	AFFIX_REQUIRE_TOOLS=1 go test -timeout 60m ./...

# Rewrites the built-in targets' Go packages, after a change to a description or to the tables' layout.
generate:
	cd targets && go run ./internal/regenerate

# Installs or builds what the execution tests need; quick when all is there.
tools:
	@bash .ci/tools

# Plants faults in each target's actions, and counts how many `affix verify` catches.
mutants: tools
	AFFIX_REQUIRE_TOOLS=1 go test -timeout 60m -v -run TestMutants ./targets/verify -mutants 120 -referee 2

# Prints the size and executed instructions of the test programs beside GCC's.
quality: tools
	@cd targets && AFFIX_REQUIRE_TOOLS=1 go test -run TestCodeAgainstGCC
