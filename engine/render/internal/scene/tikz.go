package scene

import (
	"fmt"
	"strings"

	"lookahead/engine/render/internal/tex"
)

// TeXPoint is the length of one pixel in TikZ, where text of size 20 is 10 pt.
const TeXPoint = 0.5

// TikZ returns c as TikZ and xcolor read it, with no colour to be defined first.
func (c Color) TikZ() string {
	if c == None {
		return "none"
	}
	return fmt.Sprintf("{rgb,255:red,%d;green,%d;blue,%d}", uint8(c>>16), uint8(c>>8), uint8(c))
}

// OpenTikZ returns what comes before the items in a tikzpicture.
func (s *Scene) OpenTikZ() string {
	return fmt.Sprintf(`\begin{tikzpicture}[x=%[1]vpt,y=-%[1]vpt,line join=round,inner sep=0pt,font=\sffamily\fontsize{10}{12}\selectfont]`+
		"\n"+`\path[use as bounding box,fill=%s] (0,0) rectangle (%s,%s);`+"\n", TeXPoint, s.Background.TikZ(), num(s.Width), num(s.Height))
}

// TikZ returns the item as one path.
func (it *Item) TikZ(e *tex.Escaper) string {
	var b strings.Builder
	if it.Kind == Label {
		fmt.Fprintf(&b, `\node[anchor=%s,scale=%s] at (%s,%s) {`, [...]string{Start: "base west", Middle: "base", End: "base east"}[it.Anchor],
			num(it.Size*TeXPoint/10*1.1), num(it.X), num(it.Y)) // TeX's fonts look smaller than DejaVu
		for _, run := range it.Runs {
			text := e.Escape(run.Text)
			if run.Underline {
				text = `\underline{` + text + `}`
			}
			fmt.Fprintf(&b, `{\color[HTML]{%06X}%s{%s}}`, uint32(run.Color)&0xffffff,
				[...]string{Regular: "", Italic: `\slshape`, Bold: `\bfseries\boldmath`}[run.Face], text)
		}
		return b.String() + "};"
	}
	fmt.Fprintf(&b, `\path[fill=%s,draw=%s,line width=%spt`, it.Fill.TikZ(), it.Stroke.TikZ(), num(it.Pen*TeXPoint))
	if it.Dashed {
		fmt.Fprintf(&b, ",dash pattern=on %spt off %spt", num(dashOn*TeXPoint), num(dashOff*TeXPoint))
	}
	if it.Kind == Box {
		fmt.Fprintf(&b, ",rounded corners=%spt] (%s,%s) rectangle (%s,%s);", num(it.Corner*TeXPoint), num(it.X), num(it.Y), num(it.X+it.W), num(it.Y+it.H))
		return b.String()
	}
	var points []string
	for _, p := range it.outline() {
		points = append(points, "("+num(p.x)+","+num(p.y)+")")
	}
	if it.Kind != Line {
		points = append(points, "cycle")
	}
	return b.String() + "] " + strings.Join(points, " -- ") + ";"
}
