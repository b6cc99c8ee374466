package scene

import (
	"fmt"
	"html"
	"strings"
)

// FontFamily lists, for CSS, DejaVu Sans and the fonts most like it.
const FontFamily = "'DejaVu Sans', Verdana, 'Segoe UI', Helvetica, Arial, sans-serif"

// SVG returns the scene as an svg element, scale times its natural size.
func (s *Scene) SVG(scale float64) string {
	var b strings.Builder
	b.WriteString(s.OpenSVG(scale))
	for i := range s.Items {
		b.WriteString(s.Items[i].SVG())
		b.WriteByte('\n')
	}
	b.WriteString("</svg>\n")
	return b.String()
}

// OpenSVG returns what comes before the items in SVG.
func (s *Scene) OpenSVG(scale float64) string {
	text := fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%s" height="%s" viewBox="0 0 %s %s" `,
		num(s.Width*scale), num(s.Height*scale), num(s.Width), num(s.Height))
	text += `font-family="` + FontFamily + `" stroke-linejoin="round">` + "\n"
	if s.Title != "" {
		text += "<title>" + html.EscapeString(s.Title) + "</title>\n"
	}
	if s.Background != None {
		text += fmt.Sprintf(`<rect width="%s" height="%s" fill="%s"/>`+"\n", num(s.Width), num(s.Height), s.Background)
	}
	return text
}

// SVG returns the item as one element.
func (it *Item) SVG() string {
	var b strings.Builder
	switch it.Kind {
	case Label:
		return it.svgText()
	case Line:
		fmt.Fprintf(&b, `<line x1="%s" y1="%s" x2="%s" y2="%s"`, num(it.X), num(it.Y), num(it.X+it.W), num(it.Y+it.H))
	case Box:
		fmt.Fprintf(&b, `<rect x="%s" y="%s" width="%s" height="%s" rx="%s" fill="%s"`,
			num(it.X), num(it.Y), num(it.W), num(it.H), num(it.Corner), it.Fill)
	case Curve:
		fmt.Fprintf(&b, `<path d="M%s" fill="none"`, it.path(Point.svg, " L%s", " C%s %s %s"))
	default:
		fmt.Fprintf(&b, `<polygon points="%s" fill="%s"`, it.corners(Point.svg, " "), it.Fill)
	}
	if it.Stroke != None {
		fmt.Fprintf(&b, ` stroke="%s" stroke-width="%s"`, it.Stroke, num(it.Pen))
		if it.Dashed {
			fmt.Fprintf(&b, ` stroke-dasharray="%s %s"`, num(dashOn), num(dashOff))
		}
	}
	return b.String() + "/>"
}

func (p Point) svg() string { return num(p.X) + "," + num(p.Y) }

// svgText leaves the places of the runs to the viewer, whose font may be another.
func (it *Item) svgText() string {
	var b strings.Builder
	fmt.Fprintf(&b, `<text x="%s" y="%s" font-size="%s"%s xml:space="preserve"`, num(it.X), num(it.Y), num(it.Size),
		[...]string{Start: "", Middle: ` text-anchor="middle"`, End: ` text-anchor="end"`}[it.Anchor])
	if len(it.Runs) == 1 {
		return b.String() + it.Runs[0].svg() + "</text>"
	}
	b.WriteByte('>')
	for _, run := range it.Runs {
		b.WriteString("<tspan" + run.svg() + "</tspan>")
	}
	return b.String() + "</text>"
}

var svgFaces = [...]string{
	Regular: "",
	Italic:  ` font-style="italic"`,
	Bold:    ` font-weight="bold"`,
	Mono:    ` font-family="'DejaVu Sans Mono', Menlo, Consolas, monospace"`,
}

// svg returns the run's attributes, the end of the open tag, and its text.
func (r Run) svg() string {
	text := ` fill="` + r.Color.String() + `"` + svgFaces[r.Face]
	if r.Underline {
		text += ` text-decoration="underline"`
	}
	if HasRightToLeft(r.Text) {
		r.Text = "\u2068" + r.Text + "\u2069" // isolated, or the viewer would turn its neighbours round with it
	}
	return text + ">" + html.EscapeString(r.Text)
}
