package latex

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"lookahead/engine/render/internal/model"
	"lookahead/engine/render/internal/tabular"
)

// Sizes of a table in LaTeX, in rows and in lines and columns of text.
const (
	cropRows      = 80  // a longer table gets pages, not one page cropped to it
	airyRows      = 18  // a longer table is set closer, so that two of its blocks may share a page
	cropColumns   = 400 // across a page cropped to its table
	shrunkColumns = 145 // across a page, in type of three quarters the size
	seamlessLines = 6   // of a piece that has no rules, and so joins the next unseen
)

// closeUp sets the boxes of later paragraphs one below the other with no gap.
const closeUp = `\setlength{\parskip}{0pt}\setlength{\lineskip}{0pt}`

// grid writes a wide table in blocks of columns, and on pages a long block
// in pieces. The longtable package would break it by itself, but is right only
// after a second run and cannot shrink.
func (w *writer) grid(g *model.Grid, paged bool) {
	if len(g.Columns) == 0 {
		w.box(g.Title, "", paged, func() { w.Put(`\mbox{}%`, "\n") })
		return
	}
	width, most := cropColumns, 0
	if paged {
		width = tabular.PageColumns
	}
	if w.Standalone {
		most = shrunkColumns // a fragment's line may be far shorter than ours
	}
	p := tabular.FitScaled(w.Job, g, width, most)
	var blocks []columnBlock
	for _, columns := range p.Blocks {
		blocks = append(blocks, columnBlock{w, g, p.Widths, columns})
	}
	fitsAPage := func() bool {
		return len(blocks[0].pieces()) == 1 && (g.Key == nil || model.Height(g.Key) <= tabular.PageLines)
	}
	switch {
	case len(blocks) == 1 && (!paged || fitsAPage()):
		w.box(g.Title, "", paged, func() {
			blocks[0].tabular(g.Rows, "")
			w.key(g)
		})
	case paged:
		w.inOneFrame(func() {
			if g.Title != "" {
				w.Put(`\noindent\textbf{`, w.escape(g.Title), `}\par\nobreak\smallskip`, "\n")
			}
			for _, b := range blocks {
				b.acrossPages()
			}
			if g.Key != nil {
				w.grid(g.Key, true)
			}
		})
	default:
		w.box(g.Title, "", false, func() {
			w.Put(`\begin{tabular}{@{}l@{}}`, "\n")
			for _, b := range blocks {
				b.tabular(g.Rows, "")
				w.Put(`\\ \\`, "\n")
			}
			w.Put(`\end{tabular}%`, "\n")
			w.key(g)
		})
	}
}

// key writes the key of a grid, if it has one, at the right of what has been written.
func (w *writer) key(g *model.Grid) {
	if g.Key != nil {
		w.Put(`\hspace{2em}%`, "\n")
		w.grid(g.Key, false)
	}
}

// A columnBlock writes some of the columns of a grid.
type columnBlock struct {
	*writer
	table   *model.Grid
	widths  []int // of all the grid's columns
	columns []int
}

func (b columnBlock) width(c int) int { return min(b.widths[c], model.CellWidth) }

func (b columnBlock) lines(row []model.Cell, c int) []model.Text {
	return b.Fitted(model.CellAt(row, c), b.width(c), b.table.Columns[c].Cut)
}

// pieces divides the rows into runs of about equal height that each fit a page.
func (b columnBlock) pieces() [][][]model.Cell {
	rows := b.table.Rows
	heights, total := make([]int, len(rows)), 0
	for r, row := range rows {
		heights[r] = 1
		for _, c := range b.columns {
			heights[r] = max(heights[r], len(b.lines(row, c)))
		}
		total += heights[r]
	}
	if total <= tabular.PageLines {
		return [][][]model.Cell{rows}
	}
	enough := seamlessLines
	if !b.table.Borderless {
		count := (total + tabular.PageLines - 1) / tabular.PageLines
		enough = (total + count - 1) / count
	}
	var pieces [][][]model.Cell
	from, used := 0, 0
	for r, height := range heights {
		if used >= enough || used > 0 && used+height > tabular.PageLines {
			pieces, from, used = append(pieces, rows[from:r]), r, 0
		}
		used += height
	}
	return append(pieces, rows[from:])
}

func (b columnBlock) acrossPages() {
	pieces, spacer, gap := b.pieces(), "", `\medskip`
	if len(pieces) > 1 {
		spacer = b.spacer()
	}
	if b.table.Borderless {
		gap = ""
	}
	b.Put(`{\vskip\parskip`, closeUp, "%\n")
	for _, rows := range pieces {
		b.box("", "", true, func() { b.tabular(rows, spacer) })
		b.Put(`\par`, gap, "\n")
	}
	b.Put(`}\medskip`, "\n")
}

// spacer returns a row of no height that gives all pieces the same columns. It
// holds the lines that are widest in our font; in TeX's, one of them is likely to be.
func (b columnBlock) spacer() string {
	const candidates = 4
	var cells []string
	for _, c := range b.columns {
		type candidate struct {
			width float64
			latex string
		}
		var widest []candidate
		widerFirst := func(c candidate, width float64) int { return cmp.Compare(width, c.width) }
		for r := 0; r < len(b.table.Rows) && b.Err == nil; r++ {
			row := b.table.Rows[r]
			for _, line := range b.lines(row, c) {
				width := b.Fonts.Width(1, b.Runs(line)...)
				i, tie := slices.BinarySearchFunc(widest, width, widerFirst)
				if !tie && i < candidates {
					latex := b.text(line, true)
					widest = slices.Insert(widest[:min(len(widest), candidates-1)], i, candidate{width, latex})
				}
			}
		}
		var lines []string
		for _, w := range widest {
			lines = append(lines, w.latex)
		}
		cells = append(cells, `\hphantom{\shortstack{`+strings.Join(lines, `\\ `)+"}}")
	}
	return strings.Join(cells, " & ") + ` \\[-\arraystretch\normalbaselineskip]` + "\n"
}

func alignLetter(a model.Align) string { return [...]string{"l", "c", "r"}[model.AnchorOf(a)] }

// strongBar stands between groups of columns.
const strongBar = `@{\heavybar}`

// spec returns the alignments of the columns, and what stands between them.
func (b columnBlock) spec() string {
	var spec strings.Builder
	for i, c := range b.columns {
		switch {
		case i == 0:
		case b.table.Borderless:
			spec.WriteString(`@{\hspace{0.5em}}`)
		case model.OpensGroup(b.table, b.columns, i):
			spec.WriteString(strongBar)
		default:
			spec.WriteString("|")
		}
		spec.WriteString(alignLetter(b.table.Columns[c].Align))
	}
	if b.table.Borderless {
		return "@{}" + spec.String() + "@{}"
	}
	return spec.String()
}

// headings writes the row of the groups' names, with a rule under each name.
func (b columnBlock) headings() {
	groups := model.GroupsOf(b.table, b.columns)
	var cells, rules []string
	before := 0 // the columns at the left of the group
	for i, group := range groups {
		spec, count := "c"+strongBar, len(group.Columns)
		if i == len(groups)-1 {
			spec = "c"
		}
		if i > 0 {
			spec = "@{}" + spec // the bar before it has its space
		}
		name := b.escape(b.Short(group.Name))
		heading := `\cellband\atcenter{\inked{plain}{\textbf{` + name + `}}}`
		cells = append(cells, fmt.Sprintf(`\multicolumn{%d}{%s}{%s}`, count, spec, heading))
		if group.Name != "" {
			rules = append(rules, fmt.Sprintf(`\cline{%d-%d}`, before+1, before+count))
		}
		before += count
	}
	b.Put(strings.Join(cells, " & "), ` \\`, strings.Join(rules, ""))
	b.Put(`\noalign{\vskip\arrayrulewidth}`, "\n") // or the next band would cover the rules
}

func (b columnBlock) tabular(rows [][]model.Cell, spacer string) {
	g := b.table
	thin, heavy := `\hline`+"\n", `\heavyrule`+"\n"
	if g.Borderless {
		thin, heavy = "", ""
	}
	stretch := "1.3"
	if len(g.Rows) > airyRows {
		stretch = "1.15"
	}
	// The table's own colour is that of its thin rules.
	b.Put(`{\leavevmode\paint{rule}\renewcommand{\arraystretch}{`, stretch, "}%\n")
	b.Put(`\begin{tabular}{`, b.spec(), "}\n", heavy, spacer)
	if model.ShowsGroups(g) {
		b.headings()
	}
	if model.ShowsHeader(g) {
		b.row(model.HeaderRow(g), true)
		b.Put(heavy)
	}
	for r := 0; r < len(rows) && b.Err == nil; r++ {
		b.PutBetween(r, thin)
		b.row(rows[r], false)
	}
	b.Put(heavy, `\end{tabular}}%`, "\n")
}

// markMacros are the macros that give a cell its background.
var markMacros = [...]string{
	model.Conflict: `\cellconflict`, model.InUse: `\cellinuse`, model.Changed: `\cellchanged`, model.Faint: "",
}

func (b columnBlock) row(row []model.Cell, header bool) {
	height := 1
	for _, c := range b.columns {
		height = max(height, len(b.lines(row, c)))
	}
	for i, c := range b.columns {
		b.PutBetween(i, " & ")
		mark, align := min(model.CellAt(row, c).Mark, model.Faint), b.table.Columns[c].Align
		text, background := b.cell(b.lines(row, c), align, header), markMacros[mark]
		switch {
		case mark == model.Changed:
			text = `\newsign ` + text
		case background != "" && height > 1:
			background = fmt.Sprintf(`\def\rowlines{%d}`, height) + background
		case background == "" && !b.table.Borderless && (header || c < b.table.RowHeaders):
			background = `\cellband`
		}
		if background != "" {
			text = background + `\at` + model.AlignName(align) + "{" + text + "}"
		}
		b.Put(text)
	}
	b.Put(` \\`, "\n")
}

func (b columnBlock) cell(lines []model.Text, align model.Align, header bool) string {
	texts := make([]string, len(lines))
	for i, line := range lines {
		texts[i] = b.text(line, true)
		if header && len(line) == 1 && line[0].Role == model.Plain {
			texts[i] = `\textbf{` + texts[i] + `}`
		}
	}
	text := strings.Join(texts, `\\ `)
	if len(lines) > 1 {
		return fmt.Sprintf(`\begin{tabular}[t]{@{}%s@{}}%s\end{tabular}`, alignLetter(align), text)
	}
	return text
}
