package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/alecthomas/kong"
)

// TestNoOutputReplacesAnInput aims each command's -o at each file that it depends on, by name and by both kinds of link.
func TestNoOutputReplacesAnInput(t *testing.T) {
	const machine, program = "my.afx start.asm ", "main.c near.h far/far.h "
	cases := map[string]string{
		"compile -t my.afx -I far main.c":                machine + program,
		"compile -t vax --emit ir hello.ir":              "hello.ir",
		"explain -t my.afx -I far main.c":                machine + program,
		"explain -t vax --against my.afx hello.ir":       machine + "hello.ir",
		"audit my.afx -I far main.c":                     machine + program,
		"audit sum.afx sentences":                        "sum.afx sentences",
		"match my.afx 'var a: word'":                     machine,
		"tables --stats my.afx":                          machine,
		"check my.afx":                                   machine,
		"export --yacc c sum.afx":                        "sum.afx",
		"import tiny.brg":                                "tiny.brg",
		"import - < tiny.brg":                            "tiny.brg",
		"compile -t vax --lang c -I far - < ./main.c":    program,
		"compile -t with-include.afx --emit ir hello.ir": "near.h",
	}
	tested := []string{"generate"} // its -o is a folder, in which it replaces only what it generated
	for arguments, files := range cases {
		tested = append(tested, strings.Fields(arguments)[0])
		t.Run(arguments, func(t *testing.T) {
			t.Parallel()
			dir := exampleFolder(t)
			succeed(t, dir, "mkdir", "far")
			writeFiles(t, dir, map[string]string{
				"main.c": "#include \"near.h\"\nint main(void) { return 0; }\n", "near.h": "#include <far.h>\n", "far/far.h": "/* no tokens */\n",
				"sentences": "+ a a\n", "with-include.afx": strings.Replace(readFile(t, dir+"/my.afx"), "tools {", "tools {\ninclude \"near.h\"", 1),
			})
			for i, file := range strings.Fields(files) {
				before := readFile(t, filepath.Join(dir, file))
				// A hard link would survive the replacement, but is refused all the same.
				for _, link := range []string{"out=" + file, "out=link; ln -sf " + file + " link", "out=hard; ln -f " + file + " hard"}[:max(1, 3-2*i)] {
					command := exec.Command("sh", "-c", link+"; affix "+arguments+" -o $out")
					command.Dir = dir
					output, _ := command.CombinedOutput()
					if command.ProcessState.ExitCode() != statusBadUsage || !strings.Contains(string(output), "would overwrite") ||
						readFile(t, filepath.Join(dir, file)) != before {
						t.Fatalf("%s: %v\n%s", link, command.ProcessState, output)
					}
				}
			}
			if err := os.WriteFile(filepath.Join(dir, "vax"), nil, 0o666); err != nil {
				t.Fatal(err)
			}
			succeed(t, dir, "sh", "-c", "affix "+arguments+" -o vax") // a built-in target's name is no file
		})
	}
	for _, command := range kong.Must(&commands{}).Model.Children {
		if slices.ContainsFunc(command.Flags, func(f *kong.Flag) bool { return f.Name == "output" }) && !slices.Contains(tested, command.Name) {
			t.Errorf("%s has an output, and no case here", command.Name)
		}
	}
}
