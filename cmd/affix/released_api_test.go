package main

import (
	"archive/zip"
	"bytes"
	"go/token"
	"go/types"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/exp/apidiff"
	"golang.org/x/tools/go/gcexportdata"
)

// TestReleasedAPI compares the exported API with that of each release.
func TestReleasedAPI(t *testing.T) {
	if testing.Short() {
		t.Skip("this builds the whole product")
	}
	var current string
	for _, stored := range releasedFiles(t, "api/*.zip") {
		before := readExport(t, stored)
		if current == "" {
			current = export(t, "../..", before.Path)
		}
		for _, change := range breaks(before, readExport(t, current)) {
			t.Errorf("since %s: %s", filepath.Base(stored), change)
		}
	}
}

// export writes the API of the module in dir to a file.
func export(t *testing.T, dir, module string) string {
	tool := strings.Split(strings.TrimSpace(succeed(t, ".", "go", "tool", "-n", "apidiff")), "\n") // any downloads come first
	file := filepath.Join(t.TempDir(), "api.zip")
	succeed(t, dir, tool[len(tool)-1], "-m", "-w", file, module)
	return file
}

// readExport returns the packages that a user can import. They share one copy of each type.
func readExport(t *testing.T, file string) *apidiff.Module {
	must := func(err error) {
		if err != nil {
			t.Fatalf("%s: %v; docs/go.md says how to write it again", file, err)
		}
	}
	archive, err := zip.OpenReader(file)
	must(err)
	defer archive.Close()
	path, err := fs.ReadFile(archive, "module")
	must(err)
	module, positions, imports := &apidiff.Module{Path: string(path)}, token.NewFileSet(), map[string]*types.Package{}
	for _, entry := range archive.File {
		path, isPackage := strings.CutSuffix(entry.Name, ".x")
		if !isPackage || strings.Contains(path+"/", "/internal/") {
			continue
		}
		data, err := fs.ReadFile(archive, entry.Name)
		must(err)
		pkg, err := gcexportdata.Read(bytes.NewReader(data), positions, imports, path)
		must(err)
		if pkg.Name() != "main" {
			module.Packages = append(module.Packages, pkg)
		}
	}
	if len(module.Packages) == 0 {
		t.Fatalf("%s holds no packages", file)
	}
	return module
}

// breaks lists the changes that could stop a user's program from compiling.
func breaks(before, after *apidiff.Module) (changes []string) {
	// A type's own name goes first, and the release's aliases for it second.
	for _, aliases := range []bool{false, true} {
		for _, pkg := range before.Packages {
			for _, name := range pkg.Scope().Names() {
				if old, ok := pkg.Scope().Lookup(name).(*types.TypeName); ok && old.Exported() && old.IsAlias() == aliases {
					adopt(after, before, pkg.Path(), name)
					adopt(before, before, pkg.Path(), name)
				}
			}
		}
	}
	for _, change := range apidiff.ModuleChanges(before, after).Changes {
		if !change.Compatible {
			changes = append(changes, change.Message)
		}
	}
	return changes
}

// adopt makes `type T = inner.U` count as the declaration of T, if inner is a package of the module that the release
// did not offer. Apidiff knows a type of another package only by its name: it would report the move, which no user
// can see, and would not look at the fields and methods, which they can.
func adopt(module, release *apidiff.Module, path, name string) {
	pkg := findPackage(module, path)
	if pkg == nil || pkg.Scope().Lookup(name) == nil {
		return
	}
	named, ok := types.Unalias(pkg.Scope().Lookup(name).Type()).(*types.Named)
	if !ok || named.Obj().Pkg() == nil {
		return
	}
	if home := named.Obj().Pkg().Path(); strings.HasPrefix(home, module.Path+"/") && findPackage(release, home) == nil {
		*named.Obj() = *types.NewTypeName(token.NoPos, pkg, name, named)
	}
}

func findPackage(module *apidiff.Module, path string) *types.Package {
	if i := slices.IndexFunc(module.Packages, func(p *types.Package) bool { return p.Path() == path }); i >= 0 {
		return module.Packages[i]
	}
	return nil
}

// TestAPIComparison moves types behind aliases, which is no break, and then plants breaks in them.
func TestAPIComparison(t *testing.T) {
	const (
		module       = "example.invalid/m"
		declarations = `
type Kind int
const Fixed Kind = 1
type Operand struct { Value int; Kind Kind; hidden int }
func (Operand) Mode() int { return 0 }
type Gen struct{}
func (*Gen) Load(Operand) Operand { return Operand{} }
`
		user = "package user\nimport \"" + module + "/gen\"\nfunc Use(*gen.Gen) (x gen.Operand) { return }\n"
	)
	write := func(t *testing.T, files map[string]string) *apidiff.Module {
		dir := t.TempDir()
		files["go.mod"] = "module " + module + "\ngo 1.26\n"
		for name := range files {
			if err := os.MkdirAll(filepath.Join(dir, filepath.Dir(name)), 0o777); err != nil {
				t.Fatal(err)
			}
		}
		writeFiles(t, dir, files)
		return readExport(t, export(t, dir, module))
	}
	for _, c := range []struct{ name, old, new, want string }{
		{"only moved", "", "", ""},
		{"moved and renamed", "Gen", "State", ""},
		{"field added", "hidden int", "More int", ""},
		{"field removed", "Value int;", "", "Operand.Value: removed"},
		{"field changed", "Value int", "Value int64", "Operand.Value: changed"},
		{"method removed", "Mode()", "mode()", "Operand.Mode: removed"},
		{"method changed", "Load(Operand)", "Load(Operand, int)", "Load: changed"},
		{"no longer comparable", "hidden int", "hidden []int", "comparable"},
		{"constant changed", "Kind = 1", "Kind = 2", "Fixed: value changed"},
		{"alias removed", "type Kind = inner.Kind", "", "Kind: removed"},
		{"package removed", "package user", "package main", "user: removed"},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			edit := replacing(c.old, c.new)
			before := write(t, map[string]string{"gen/gen.go": "package gen" + declarations, "user/user.go": user})
			after := map[string]string{
				"gen/internal/inner/inner.go": edit("package inner" + declarations),
				"gen/gen.go": edit("package gen\nimport \""+module+"/gen/internal/inner\"\n"+
					"type Operand = inner.Operand\ntype Kind = inner.Kind\nconst Fixed = inner.Fixed\n") + "type Gen = inner." + edit("Gen"),
				"user/user.go": strings.Replace(user, "package user", edit("package user"), 1),
			}
			got := strings.Join(breaks(before, write(t, after)), "\n")
			if !strings.Contains(got, c.want) || c.want == "" && got != "" {
				t.Errorf("the breaks are %q, want %q", got, c.want)
			}
		})
	}
}
