package scene

import (
	"fmt"
	"slices"
	"strings"

	"lookahead/engine/render/internal/tex"
)

// TeXPoint is the length of one pixel in TikZ, where text of size 20 is 10 pt.
const TeXPoint = 0.5

// texBoost makes up for TeX's fonts, which look smaller than DejaVu.
const texBoost = 1.12

// Hex returns c as xcolor's HTML model reads it.
func (c Color) Hex() string { return fmt.Sprintf("%06X", uint32(c)&0xffffff) }

// TeXColors names colours for LaTeX, and remembers which of them must be defined.
type TeXColors []Color

// Name returns the name of c.
func (all *TeXColors) Name(c Color) string {
	if c == None {
		return "none"
	}
	if !slices.Contains(*all, c) {
		*all = append(*all, c)
	}
	return "rgb" + c.Hex()
}

// Definitions returns the commands that define the names given so far.
func (all TeXColors) Definitions() string {
	var b strings.Builder
	for _, c := range all {
		fmt.Fprintf(&b, "\\definecolor{rgb%[1]s}{HTML}{%[1]s}%%\n", c.Hex())
	}
	return b.String()
}

// A TikZ writes the items of one picture.
type TikZ struct {
	Escaper *tex.Escaper
	Fonts   *Typesetter
	colors  TeXColors
}

// Open returns what comes before the items. It defines their colours, so call it after Item.
//
// The macro \fit shrinks box 0 to the width \room. So a label keeps to its place in any font. The
// macro has no parameters, because a Beamer frame cannot hold a #.
func (t *TikZ) Open(s *Scene) string {
	paper := t.colors.Name(s.Background)
	const (
		picture    = `{\sffamily\fontsize{10}{12}\selectfont\begin{tikzpicture}[x=%[1]vpt,y=-%[1]vpt,line join=round]`
		fit        = `\def\fit{\ifdim\wd0>\room pt\resizebox{\room pt}{!}{\usebox0}\else\usebox0\fi}%`
		background = `\path[use as bounding box,fill=%s] (0,0) rectangle (%s,%s);`
	)
	return fmt.Sprintf(picture, TeXPoint) + "\n" + fit + "\n" + t.colors.Definitions() +
		fmt.Sprintf(background, paper, num(s.Width), num(s.Height)) + "\n"
}

// Close returns what comes after the items.
func (t *TikZ) Close() string { return `\end{tikzpicture}}` }

// Item returns the item as one path.
func (t *TikZ) Item(it *Item) string {
	if it.Kind == Label {
		return t.label(it)
	}
	var options []string
	if it.Fill != None {
		options = append(options, "fill="+t.colors.Name(it.Fill))
	}
	if it.Stroke != None {
		options = append(options, "draw="+t.colors.Name(it.Stroke), "line width="+num(it.Pen*TeXPoint)+"pt")
	}
	if it.Dashed {
		on, off := num(dashOn*TeXPoint), num(dashOff*TeXPoint)
		options = append(options, "dash pattern=on "+on+"pt off "+off+"pt")
	}
	if it.Kind == Box && it.Corner > 0 {
		options = append(options, "rounded corners="+num(it.Corner*TeXPoint)+"pt")
	}
	return `\path[` + strings.Join(options, ",") + "] " + it.tikzPath() + ";"
}

func (p Point) tikz() string { return "(" + num(p.X) + "," + num(p.Y) + ")" }

func (it *Item) tikzPath() string {
	switch it.Kind {
	case Box:
		return Point{it.X, it.Y}.tikz() + " rectangle " + Point{it.X + it.W, it.Y + it.H}.tikz()
	case Curve:
		return it.path(Point.tikz, " -- %s", " .. controls %s and %s .. %s")
	case Line:
		return it.corners(Point.tikz, " -- ")
	}
	return it.corners(Point.tikz, " -- ") + " -- cycle"
}

var (
	tikzAnchors = [...]string{Start: "base,left", Middle: "base", End: "base,right"}
	texFaces    = [...]string{Regular: "", Italic: `\slshape`, Bold: `\bfseries\boldmath`, Mono: `\ttfamily`}
)

// label uses \pgftext, which is several times as quick as a node.
func (t *TikZ) label(it *Item) string {
	var b strings.Builder
	for _, run := range it.Runs {
		text := t.Escaper.Escape(run.Text)
		if run.Face == Mono {
			text = tex.KeepSpaces(text)
		}
		if run.Underline {
			text = `\underline{` + text + `}`
		}
		fmt.Fprintf(&b, `\textcolor{%s}{%s{%s}}`, t.colors.Name(run.Color), texFaces[run.Face], text)
	}
	const overhang = 1 // the points by which a label may be wider than it was measured
	room := t.Fonts.Width(10/texBoost, it.Runs...) + overhang
	return fmt.Sprintf(`\pgftext[%s,at=\pgfqpoint{%spt}{%spt}]{\def\room{%.1f}\sbox0{%s}\scalebox{%.3f}{\fit}}`,
		tikzAnchors[it.Anchor], num(it.X*TeXPoint), num(-it.Y*TeXPoint), room, b.String(), it.Size*TeXPoint/10*texBoost)
}
