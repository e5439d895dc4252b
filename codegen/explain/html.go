package explain

import (
	"embed"
	"html/template"
	"io"
	"slices"
	"strings"

	"github.com/affix/affix/ir/source"
)

//go:embed page
var pageFiles embed.FS

// pageData is what the page's script reads.
type pageData struct {
	*Report
	Machine  string              `json:"machine"`
	Lines    []string            `json:"lines"`              // of the description
	Included map[string][]string `json:"included,omitempty"` // the same, by file
	Sources  []pageSource        `json:"sources"`
}

type pageSource struct {
	Name  string   `json:"name"`
	Lines []string `json:"lines"`
}

// WriteHTML writes the report as one page that needs nothing else.
// It has predicates and misses if the report was made with [Options.Predicates].
func (r *Report) WriteHTML(w io.Writer) error {
	page, err := template.ParseFS(pageFiles, "page/page.html")
	if err != nil {
		return err
	}
	data := pageData{Report: r, Machine: r.grammar.Machine.Title, Lines: linesOf(r.grammar.File), Sources: []pageSource{}}
	data.Included = map[string][]string{}
	for _, included := range r.grammar.Included {
		data.Included[included.File.Name] = linesOf(included.File)
	}
	for s := range r.statements {
		if file := s.origins[0].File; file != nil && !slices.ContainsFunc(data.Sources, func(known pageSource) bool { return known.Name == file.Name }) {
			data.Sources = append(data.Sources, pageSource{file.Name, linesOf(file)})
		}
	}
	// The template escapes the data for its place; only our own files go in as they are.
	return page.Execute(w, struct {
		Data   pageData
		Style  template.CSS
		Script template.JS
	}{data, template.CSS(embedded("page.css")), template.JS(embedded("list.js", "model.js", "page.js"))})
}

func linesOf(file *source.File) []string {
	lines := strings.Split(strings.TrimSuffix(string(file.Text), "\n"), "\n")
	for i, line := range lines {
		lines[i] = shorten(line)
	}
	return lines
}

func embedded(names ...string) string {
	var all []byte
	for _, name := range names {
		text, _ := pageFiles.ReadFile("page/" + name) // fails only on a wrong name
		all = append(all, text...)
	}
	return string(all)
}
