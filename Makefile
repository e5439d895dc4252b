.PHONY: dist generate test tools mutants quality bench

# Every test, with the real assemblers and simulators: none may be skipped.
test: tools
	AFFIX_REQUIRE_TOOLS=1 go test -timeout 60m ./...

# Rewrites the built-in targets' Go packages, after a change to a description or to the tables' layout.
generate:
	cd targets && go run ./internal/regenerate

# Installs or builds what the execution tests need; quick when all is there.
tools:
	@bash .ci/tools --tests

# Plants faults in each target's actions, and counts how many `affix verify` catches.
mutants: tools
	AFFIX_REQUIRE_TOOLS=1 go test -timeout 60m -v -run TestMutants ./targets/verify -mutants 120 -referee 2

# Prints the size and executed instructions of the test programs beside GCC's.
quality: tools
	@cd targets && AFFIX_REQUIRE_TOOLS=1 go test -run TestCodeAgainst

DIST ?= dist
release = affix-$(shell go env GOOS)-$(shell go env GOARCH)

# Packs a static binary with the manual, its examples, the targets' sources and the script that installs their tools.
dist:
	rm -rf "$(DIST)/$(release)"
	mkdir -p "$(DIST)/$(release)"
	CGO_ENABLED=0 go build -trimpath -buildvcs=auto -o "$(DIST)/$(release)/" ./cmd/affix
	tar -c README.md docs testdata/c/programs testdata/examples testdata/grammars testdata/programs \
		targets/*/*.afx targets/*/*.asm targets/*/*.ld targets/*/*.inc targets/*/*.cfg | tar -x -C "$(DIST)/$(release)"
	install .ci/tools "$(DIST)/$(release)/install-tools"
	tar -czf "$(DIST)/$(release).tar.gz" -C "$(DIST)" $(release)
	rm -r "$(DIST)/$(release)"

# Prints the speed ratios and the peak memory. Against iburg and llc where they are on PATH.
bench:
	go test ./md/burg -run '^$$' -bench Selection -benchtime 5x -v
	go test ./cmd/affix -run '^$$' -bench 'AgainstLLC|Growth|SmallFile' -benchtime 1x -v -timeout 30m
