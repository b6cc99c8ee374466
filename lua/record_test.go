package lua

import (
	"fmt"
	"html"
	"image/png"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/txtar"
)

// TestEveryExampleRuns holds what the examples of the help print and save against testdata/examples.txtar.
// After a change that is meant, run it with -update, and read the difference.
func TestEveryExampleRuns(t *testing.T) {
	const path = "testdata/examples.txtar"
	old, err := txtar.ParseFile(path)
	if err != nil {
		t.Fatal(err)
	}
	record := &txtar.Archive{Comment: old.Comment}
	for _, m := range slices.DeleteFunc(documentedMembers(), func(m *member) bool { return m.isField }) {
		entry := txtar.File{Name: m.class.variable + m.separator() + m.name}
		if at := slices.IndexFunc(old.Files, func(f txtar.File) bool { return f.Name == entry.Name }); at >= 0 {
			entry = old.Files[at]
		}
		t.Run(entry.Name, func(t *testing.T) {
			got := indented(m.example, "> ") + "\n" + outcomeOf(t, m) + "\n"
			if diff := cmp.Diff(string(entry.Data), got); diff != "" && !*update {
				t.Errorf("if this is meant, run: go test ./lua -run Example -update\n%s", diff)
			}
			entry.Data = []byte(got)
		})
		record.Files = append(record.Files, entry)
	}
	if *update {
		if err := os.WriteFile(path, txtar.Format(record), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

// outcomeOf runs a member's example. It returns what that prints, and the gist of each file that it saves.
func outcomeOf(t *testing.T, m *member) string {
	L, out := inScratchFolder(t)
	t.Setenv("TMPDIR", ".") // for show
	t.Setenv("TMP", ".")
	if err := Run(t.Context(), L, "example", preludeFor(m.example)+"\n"+m.example); err != nil {
		t.Fatal(err)
	}
	err := filepath.WalkDir(".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := os.ReadFile(path)
		name := regexp.MustCompile(`^lookahead-\d+`).ReplaceAllString(filepath.ToSlash(path), "TEMPORARY")
		fmt.Fprintf(out, "saves %s: %s\n", name, gistOf(t, path, string(data)))
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	if strings.TrimSpace(out.String()) == "" {
		t.Error("the example neither prints nor saves")
	}
	return out.String()
}

// gistOf returns the first and the last words that a file shows. How they are laid out is for package render to test.
func gistOf(t *testing.T, path, text string) string {
	switch filepath.Ext(path) {
	case ".png":
		if _, err := png.Decode(strings.NewReader(text)); err != nil {
			t.Error(err)
		}
		return "a picture"
	case ".dot":
		labelsAndEdges := regexp.MustCompile(`label="[^"]+"|\w+->\w+`)
		text = strings.Join(labelsAndEdges.FindAllString(text, -1), " ")
	case ".svg", ".html":
		markup := regexp.MustCompile(`(?s)<style.*?</style>|<script.*?</script>|<[^>]*>`)
		text = html.UnescapeString(markup.ReplaceAllString(text, " "))
	}
	const shown = 20
	words := strings.Fields(text)
	if len(words) > 2*shown {
		return strings.Join(words[:shown], " ") + " […] " + strings.Join(words[len(words)-shown:], " ")
	}
	return strings.Join(words, " ")
}
