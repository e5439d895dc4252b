.PHONY: test tools

# Every test, with the real assemblers and simulators: none may be skipped.
test: tools
	AFFIX_REQUIRE_TOOLS=1 go test -timeout 60m ./...

# Installs or builds what the execution tests need; quick when all is there.
tools:
	@bash .ci/tools
