package render

import (
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// throughPoppler returns what one of Poppler's programs makes of a PDF.
func throughPoppler(t *testing.T, pdf string, program string, args ...string) string {
	t.Helper()
	needs(t, program)
	cmd := exec.Command(program, args...)
	cmd.Stdin = strings.NewReader(pdf)
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", program, err, out)
	}
	return string(out)
}

func TestPDFKeepsCharactersOfEveryPlane(t *testing.T) {
	pdf := mustRender(t, fan("a𝔸b", "😀"), PDF, Options{Title: "𝔹"})
	text := strings.Fields(throughPoppler(t, pdf, "pdftotext", "-", "-"))
	if got := strings.Join(text, ""); got != "𝔹Sa𝔸b😀" {
		t.Errorf("the text is %q", got)
	}
	if info := throughPoppler(t, pdf, "pdfinfo", "-"); !strings.Contains(info, "𝔹") {
		t.Errorf("the title is lost:\n%s", info)
	}
	// The two are equally wide, so only their shapes can differ.
	pixels := func(s string) string {
		return throughPoppler(t, mustRender(t, fan(s), PDF, Options{}), "pdftoppm", "-gray", "-r", "72", "-")
	}
	if pixels("😀") == pixels("😁") {
		t.Error("two characters above U+FFFF look the same")
	}
}

func TestPDFPagesKeepToTheFormat(t *testing.T) {
	for scale, notes := range map[float64]int{0.01: 1, 1: 0, 100: 1} {
		out, err := Render(t.Context(), fan("a", "b", "c"), PDF, Options{Scale: scale})
		if err != nil || len(out.Notes) != notes {
			t.Fatalf("scale %v: notes %q, error %v", scale, out.Notes, err)
		}
		for _, box := range regexp.MustCompile(`MediaBox \[0 0 (\S+) (\S+)\]`).FindAllSubmatch(out.Data, -1) {
			width, _ := strconv.ParseFloat(string(box[1]), 64)
			height, _ := strconv.ParseFloat(string(box[2]), 64)
			if min(width, height) < 3 || max(width, height) > 14_400 {
				t.Errorf("scale %v: a page is %v by %v", scale, width, height)
			}
		}
	}
}

func TestWhatCannotBeDrawnIsSaid(t *testing.T) {
	for _, c := range []struct {
		name, label string
		noted       []Format
	}{
		{"Hebrew", "\u05d0\u05d1", []Format{LaTeX}},
		{"Arabic", "\u0628\u0628", []Format{LaTeX}},
		{"N'Ko", "\u07d2\u07de", []Format{PNG, PDF, LaTeX}},
		{"a mark", "X\u0304", []Format{LaTeX}},
		{"a pile of marks", "X" + strings.Repeat("\u0304", 20_000), []Format{LaTeX}},
		{"an accent", "e\u0301", nil},
		{"a high character", "𝔸", []Format{LaTeX}},
		{"one that the font lacks", "𠀀", []Format{SVG, PNG, PDF, LaTeX}},
	} {
		g := &Grid{Rows: [][]Cell{{Lines(Terminal.As(c.label))}}}
		for _, format := range []Format{SVG, PNG, PDF, LaTeX} {
			out, err := Render(t.Context(), g, format, Options{Scale: 0.25})
			if err != nil || (len(out.Notes) > 0) != slices.Contains(c.noted, format) {
				t.Errorf("%s as %s: notes %q, error %v", c.name, format, out.Notes, err)
			}
		}
	}
}

// A viewer must not read a row of right-to-left symbols as one phrase, and so turn the rule round.
func TestRightToLeftSymbolsAreIsolated(t *testing.T) {
	const alef, bet = "\u05d0", "\u05d1"
	body := Text{{Text: alef, Role: Terminal}, {Text: " "}, {Text: bet, Role: Terminal}}
	g := &Grid{Rows: [][]Cell{{Lines(body)}}}
	for format, isolated := range map[Format]string{SVG: "\u2068_\u2069", HTML: "<bdi>_</bdi>"} {
		text := mustRender(t, g, format, Options{})
		for _, symbol := range []string{alef, bet} {
			if !strings.Contains(text, strings.Replace(isolated, "_", symbol, 1)) {
				t.Errorf("%+q is not isolated in %s", symbol, format)
			}
		}
	}
}
