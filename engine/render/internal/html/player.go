package html

import (
	_ "embed"
	"fmt"
	"slices"
	"strings"

	"lookahead/engine/render/internal/draw"
	"lookahead/engine/render/internal/model"
	"lookahead/engine/render/internal/picture"
	"lookahead/engine/render/internal/scene"
	"lookahead/engine/render/internal/slide"
	"lookahead/engine/render/internal/tabular"
)

var (
	//go:embed web/player.css
	playerCSS string
	//go:embed web/groups.css
	groupsCSS string
	//go:embed web/player.js
	playerJS string
	//go:embed web/controls.html
	controlsHTML string
)

// player writes frames as a page. Each of its pictures holds the items of every
// frame. A script shows those of one, and arranges the parts to fill the window.
func (w writer) player(f *model.Frames) {
	s := w.NewStage(f, false)
	hasTable := f.Table != nil && f.Tree != nil // else the table is the picture
	css, headerRow := playerCSS, "0"
	if hasTable && model.ShowsGroups(f.Table) {
		css, headerRow = css+groupsCSS, "1"
	}
	w.open(f.Title, true, css)
	if f.Title != "" {
		w.element("h1", model.Plain.As(f.Title))
	}
	w.Put(`<main id="picture">`, "\n")
	w.playerPart("tree", f, func(i int) draw.Figure { return draw.Beside(w.DrawTreeAt(s, i), w.DrawTableAt(s, i), 0) })
	w.playerPart("panels", f, func(i int) draw.Figure { return draw.Above(s.Key, w.DrawPanels(s, i), slide.StageGap) })
	if hasTable {
		w.Put(`<div id="table">`, "\n")
		// One block, in which the script finds a cell and scrolls to it.
		p := tabular.Fit(w.Job, f.Table, 0, 0)
		w.table(f.Table, f.Table.Title, p.Widths, p.Blocks[0])
		w.Put("</div>\n")
	}
	cells := slices.Repeat([]string{"null"}, len(f.Steps))
	for i, step := range f.Steps {
		if c := step.Cell; c != nil {
			cells[i] = fmt.Sprintf("[%d, %d]", c.Row, c.Column)
		}
	}
	w.Put("</main>\n", controlsHTML, "</div>\n<script>\nconst cells = [", strings.Join(cells, ", "), "];\n")
	// The script marks a column's own header, which under groups is in the second row.
	script := strings.Replace(playerJS, "HEADER_ROW", headerRow, 1)
	w.Put(script, "</script>\n</body>\n</html>\n")
}

func (w writer) playerPart(id string, f *model.Frames, drawAt func(frame int) draw.Figure) {
	const rim = 4 // for the pens at the edge
	items, first := picture.Appearances(w.Job, len(f.Steps), func(frame int) *scene.Scene {
		part := drawAt(frame)
		return w.SceneOf(part.Centred(scene.Size(part.Width+rim, part.Height+rim)), "")
	}, (*scene.Item).SVG)
	picture.CheckSize(w.Designer, f, first)
	w.Put(`<div id="`, id, `">`, "\n", first.OpenSVG(w.Scale))
	for _, it := range items {
		hidden := ""
		if it.First > 0 {
			hidden = ` display="none"`
		}
		w.Putf(`<g data-first="%d" data-last="%d"%s>%s</g>`+"\n", it.First, it.Last, hidden, it.Markup)
	}
	w.Put("</svg>\n</div>\n")
}
