package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/affix/affix/targets"
	"github.com/affix/affix/targets/run/runtest"
)

// cloneOfTree commits the files that git would take to a new repository, and clones that by its URL.
// The go command then works offline, from the module cache.
func cloneOfTree(t *testing.T) string {
	if testing.Short() {
		t.Skip("this builds the whole product")
	}
	runtest.RequireCommand(t, "git")
	t.Setenv("GOPROXY", "off")
	t.Setenv("GOWORK", "off")
	root, _ := filepath.Abs("../..")
	dir := t.TempDir()
	succeed(t, dir, "git", "init", "origin")
	for _, command := range [][]string{{"add", "--all"}, {"commit", "--message", "Test"}} {
		git := []string{"git", "--git-dir", filepath.Join(dir, "origin", ".git"), "--work-tree", root,
			"-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgSign=false"}
		succeed(t, root, append(git, command...)...)
	}
	succeed(t, dir, "git", "clone", "file://"+filepath.Join(dir, "origin"), "a clone")
	return filepath.Join(dir, "a clone")
}

// wantWorkingBinary uses a binary in a folder of its own, on every built-in target and on any others.
func wantWorkingBinary(t *testing.T, binary string, others ...string) {
	dir := exampleFolder(t)
	if version := succeed(t, dir, binary, "--version"); !strings.HasPrefix(version, "affix v") {
		t.Errorf("the version is %s", version)
	}
	if assembly := succeed(t, dir, binary, "compile", "-t", "pdp11", "hello.c"); !strings.Contains(assembly, "_main:") {
		t.Errorf("the assembly is\n%s", assembly)
	}
	requireAllTools(t)
	writeFiles(t, dir, map[string]string{"six.c": "#include <stdio.h>\nint main(void) { printf(\"%d\", 2 * 3); }\n"})
	for _, target := range append(targets.Names(), others...) {
		if got := succeed(t, dir, binary, "run", "-t", target, "six.c"); got != "6" {
			t.Errorf("%s printed %q", target, got)
		}
	}
}

func removeAll(t *testing.T, dir string) {
	if err := os.RemoveAll(dir); err != nil {
		t.Fatal(err)
	}
}

func TestInstalledFromAClone(t *testing.T) {
	clone, bin := cloneOfTree(t), t.TempDir()
	t.Setenv("GOBIN", bin)
	succeed(t, clone, "go", "install", "-trimpath", "-buildvcs=auto", "./cmd/affix")
	removeAll(t, clone)
	wantWorkingBinary(t, filepath.Join(bin, "affix"))
}

func TestInstalledFromTheArchive(t *testing.T) {
	runtest.RequireCommand(t, "make")
	clone, dir := cloneOfTree(t), t.TempDir()
	succeed(t, clone, "make", "dist")
	succeed(t, clone, "sh", "-c", `tar -xzf dist/affix-*.tar.gz --strip-components=1 -C "$0"`, dir)
	removeAll(t, clone)
	succeed(t, dir, "sh", "-c", "test -x install-tools && test -s docs/limits.md")
	binary := filepath.Join(dir, "affix")
	if list := succeed(t, dir, "env", "PATH=", "AFFIX_TOOLS="+t.TempDir(), binary, "targets"); !strings.Contains(list, "./install-tools") {
		t.Errorf("with no tools, the advice is\n%s", list)
	}
	wantWorkingBinary(t, binary, filepath.Join(dir, "targets", "pdp11", "pdp11.afx"))
}

const clientProgram = `package main

import (
	"log"
	"os"

	"example.invalid/client/backend"
	"github.com/affix/affix/codegen"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/source"
	"github.com/affix/affix/targets/vax"
)

func main() {
	file, err := source.ReadFile("hello.ir")
	if err != nil {
		log.Fatal(err)
	}
	module, err := ir.Parse(file)
	if err != nil {
		log.Fatal(err)
	}
	for _, target := range []*codegen.Target{backend.Target, vax.Target} {
		if err := target.Compile(os.Stdout, module, codegen.Options{}); err != nil {
			log.Fatal(err)
		}
	}
}
`

func TestImportedByAnotherModule(t *testing.T) {
	const module = "github.com/affix/affix"
	clone, dir := cloneOfTree(t), exampleFolder(t)
	writeFiles(t, dir, map[string]string{"main.go": clientProgram, "go.sum": readFile(t, "../../go.sum")})
	succeed(t, dir, "sh", "-c", "rm -f *.c *.s") // the go command would build them
	succeed(t, dir, "go", "mod", "init", "example.invalid/client")
	succeed(t, dir, "go", "mod", "edit", "-require", module+"@v0.0.0", "-replace", module+"="+clone)
	succeed(t, dir, "affix", "generate", "-o", "backend", "--package", "backend", "my.afx")
	succeed(t, dir, "go", "build", "-mod=mod", "-trimpath", "-o", "client")
	want := succeed(t, dir, "affix", "compile", "-O0", "-t", "my.afx", "hello.ir") + succeed(t, dir, "affix", "compile", "-O0", "-t", "vax", "hello.ir")
	if got := succeed(t, dir, "./client"); got != want {
		t.Errorf("the client wrote\n%s\nand the command\n%s", got, want)
	}
}
