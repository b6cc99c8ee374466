package scene

import (
	"bytes"
	"context"
	"fmt"
	"time"
	"unicode/utf16"
	"unicode/utf8"

	"codeberg.org/go-pdf/fpdf"
)

// PDF returns the scenes as the pages of a document, with scale points to each of their pixels.
func PDF(ctx context.Context, t *Typesetter, scale float64, pages ...*Scene) ([]byte, error) {
	d := document{Fpdf: fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt"}), fonts: t, scale: scale}
	// The same scenes must give the same bytes.
	d.SetCatalogSort(true)
	d.SetCreationDate(time.Unix(0, 0).UTC())
	d.SetModificationDate(time.Unix(0, 0).UTC())
	d.SetLineJoinStyle("round")
	d.SetTitle(textString(pages[0].Title), false)
	for _, s := range pages {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		d.page(s)
	}
	var out bytes.Buffer
	err := d.Output(&out)
	return out.Bytes(), err
}

type document struct {
	*fpdf.Fpdf
	fonts    *Typesetter
	scale    float64
	embedded [numFaces]bool
}

func (d *document) page(s *Scene) {
	d.AddPageFormat("P", fpdf.SizeType{Wd: s.Width * d.scale, Ht: s.Height * d.scale})
	items := append([]Item{{W: s.Width, H: s.Height, Fill: s.Background}}, s.Items...)
	Scale(items, d.scale)
	for i := range items {
		if items[i].Kind == Label {
			d.label(&items[i])
		} else {
			d.shape(&items[i])
		}
	}
}

func (c Color) channels() (r, g, b int) {
	return int(uint8(c >> 16)), int(uint8(c >> 8)), int(uint8(c))
}

func (d *document) shape(it *Item) {
	style := ""
	if it.Fill != None {
		style += "F"
		d.SetFillColor(it.Fill.channels())
	}
	if it.Stroke != None {
		style += "D"
		d.SetDrawColor(it.Stroke.channels())
		d.SetLineWidth(it.Pen)
	}
	if style == "" {
		return
	}
	if it.Dashed {
		d.SetDashPattern([]float64{dashOn * d.scale, dashOff * d.scale}, 0)
		defer d.SetDashPattern(nil, 0)
	}
	d.trace(it.outline())
	if !it.isOpen() {
		d.ClosePath()
	}
	d.DrawPath(style)
}

func (d *document) label(it *Item) {
	d.fonts.setLabel(it, func(run Run, glyphs []setGlyph, underline *Item) {
		d.SetTextColor(run.Color.channels())
		for from, to := 0, 0; from < len(glyphs); from = to {
			first, text := glyphs[from], utf8.AppendRune(nil, glyphs[from].r)
			for to++; to < len(glyphs) && first.joinsInPDF(glyphs[to]); to++ {
				text = utf8.AppendRune(text, glyphs[to].r)
			}
			d.setFace(first.face, it.Size)
			if first.isEncodable() {
				d.Text(first.X, first.Y, string(text))
			} else {
				d.outlined(first, it.Size, run.Color)
			}
		}
		if underline != nil {
			d.shape(underline)
		}
	})
}

// isEncodable reports whether the PDF library can write g as text, which it cannot above U+FFFF.
func (g glyph) isEncodable() bool { return g.index != 0 && g.r <= 0xFFFF }

// joinsInPDF reports whether a later glyph of the run can be in the string that g begins.
func (g glyph) joinsInPDF(later setGlyph) bool {
	return g.face == later.face && g.isEncodable() && later.isEncodable() && !isMark(g.r) && !isMark(later.r)
}

// outlined draws a glyph as a shape. An invisible letter stands in for its character, to be found and copied.
func (d *document) outlined(g setGlyph, size float64, color Color) {
	d.SetFillColor(color.channels())
	contours := d.fonts.contours(g, size)
	for _, contour := range contours {
		d.trace(contour)
	}
	if contours != nil {
		d.DrawPath("F")
	}
	d.RawWriteStr(fmt.Sprintf("/Span <</ActualText <%X>>> BDC q 3 Tr", textString(string(g.r))))
	d.Text(g.X, g.Y, "x")
	d.RawWriteStr("Q EMC")
}

func (d *document) trace(points []Point) {
	d.MoveTo(points[0].X, points[0].Y)
	for _, p := range points[1:] {
		d.LineTo(p.X, p.Y)
	}
}

func (d *document) setFace(face Face, size float64) {
	name := [...]string{Regular: "regular", Italic: "oblique", Bold: "bold", Mono: "mono"}[face]
	if !d.embedded[face] {
		d.AddUTF8FontFromBytes(name, "", bytes.Clone(fontFiles[face]))
		d.embedded[face] = true
	}
	d.SetFont(name, "", size)
}

// textString returns s as PDF holds any text outside a page: in UTF-16, after a byte order mark.
func textString(s string) string {
	var b []byte
	for _, unit := range utf16.Encode([]rune("\ufeff" + s)) {
		b = append(b, byte(unit>>8), byte(unit))
	}
	return string(b)
}
