package render

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Sizes of a table in LaTeX, in rows and in lines and columns of text.
const (
	cropRows      = 80  // a longer table gets pages, not one page cropped to it
	airyRows      = 18  // a longer table is set closer, so that two of its blocks may share a page
	cropColumns   = 400 // across a page cropped to its table
	pageColumns   = 105 // across a page
	shrunkColumns = 145 // across a page, in type of three quarters the size
	pageLines     = 40  // of a piece of a table; with its header and a heading it fits a page
	seamlessLines = 6   // of a piece that has no rules, and so joins the next unseen
)

// closeUp sets the boxes of later paragraphs one below the other with no gap.
const closeUp = `\setlength{\parskip}{0pt}\setlength{\lineskip}{0pt}`

// latexGrid writes a wide table in blocks of columns, and on pages a long block
// in pieces. The longtable package would break it by itself, but is right only
// after a second run and cannot shrink.
func (j *job) latexGrid(g *Grid, paged bool) {
	if len(g.Columns) == 0 {
		j.latexBox(g.Title, "", paged, func() { j.put(`\mbox{}%`, "\n") })
		return
	}
	width, most := cropColumns, 0
	if paged {
		width = pageColumns
	}
	if j.Standalone {
		most = shrunkColumns // a fragment's line may be far shorter than ours
	}
	p := j.planScaled(g, width, most)
	var blocks []texBlock
	for _, columns := range p.blocks {
		blocks = append(blocks, texBlock{j, g, p.widths, columns})
	}
	fitsAPage := func() bool { return len(blocks[0].pieces()) == 1 && (g.Key == nil || g.Key.lines() <= pageLines) }
	switch {
	case len(blocks) == 1 && (!paged || fitsAPage()):
		j.latexBox(g.Title, "", paged, func() {
			blocks[0].tabular(g.Rows, "")
			j.latexKey(g)
		})
	case paged:
		j.inOneFrame(func() {
			if g.Title != "" {
				j.put(`\noindent\textbf{`, j.latexString(g.Title), `}\par\nobreak\smallskip`, "\n")
			}
			for _, b := range blocks {
				b.acrossPages()
			}
			if g.Key != nil {
				j.latexGrid(g.Key, true)
			}
		})
	default:
		j.latexBox(g.Title, "", false, func() {
			j.put(`\begin{tabular}{@{}l@{}}`, "\n")
			for _, b := range blocks {
				b.tabular(g.Rows, "")
				j.put(`\\ \\`, "\n")
			}
			j.put(`\end{tabular}%`, "\n")
			j.latexKey(g)
		})
	}
}

// latexKey writes the key of a grid, if it has one, at the right of what has been written.
func (j *job) latexKey(g *Grid) {
	if g.Key != nil {
		j.put(`\hspace{2em}%`, "\n")
		j.latexGrid(g.Key, false)
	}
}

// A texBlock writes some of the columns of a grid.
type texBlock struct {
	*job
	grid    *Grid
	widths  []int // of all the grid's columns
	columns []int
}

func (b texBlock) width(c int) int { return min(b.widths[c], cellWidth) }

func (b texBlock) lines(row []Cell, c int) []Text {
	return b.fitted(cellAt(row, c), b.width(c), b.grid.Columns[c].Cut)
}

// pieces divides the rows into runs of about equal height that each fit a page.
func (b texBlock) pieces() [][][]Cell {
	rows := b.grid.Rows
	heights, total := make([]int, len(rows)), 0
	for r, row := range rows {
		heights[r] = 1
		for _, c := range b.columns {
			heights[r] = max(heights[r], len(b.lines(row, c)))
		}
		total += heights[r]
	}
	if total <= pageLines {
		return [][][]Cell{rows}
	}
	enough := seamlessLines
	if !b.grid.Borderless {
		count := (total + pageLines - 1) / pageLines
		enough = (total + count - 1) / count
	}
	var pieces [][][]Cell
	from, used := 0, 0
	for r, height := range heights {
		if used >= enough || used > 0 && used+height > pageLines {
			pieces, from, used = append(pieces, rows[from:r]), r, 0
		}
		used += height
	}
	return append(pieces, rows[from:])
}

func (b texBlock) acrossPages() {
	pieces, spacer, gap := b.pieces(), "", `\medskip`
	if len(pieces) > 1 {
		spacer = b.spacer()
	}
	if b.grid.Borderless {
		gap = ""
	}
	b.put(`{\vskip\parskip`, closeUp, "%\n")
	for _, rows := range pieces {
		b.latexBox("", "", true, func() { b.tabular(rows, spacer) })
		b.put(`\par`, gap, "\n")
	}
	b.put(`}\medskip`, "\n")
}

// spacer returns a row of no height that gives all pieces the same columns. It
// holds the lines that are widest in our font; in TeX's, one of them is likely to be.
func (b texBlock) spacer() string {
	const candidates = 4
	var cells []string
	for _, c := range b.columns {
		type candidate struct {
			width float64
			latex string
		}
		var widest []candidate
		widerFirst := func(c candidate, width float64) int { return cmp.Compare(width, c.width) }
		for r := 0; r < len(b.grid.Rows) && b.err == nil; r++ {
			row := b.grid.Rows[r]
			for _, line := range b.lines(row, c) {
				width := b.fonts.Width(1, b.runs(line)...)
				i, tie := slices.BinarySearchFunc(widest, width, widerFirst)
				if !tie && i < candidates {
					latex := b.latexText(line, true)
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

func latexAlign(a Align) string { return [...]string{"l", "c", "r"}[anchorOf(a)] }

// strongBar stands between groups of columns.
const strongBar = `@{\heavybar}`

// spec returns the alignments of the columns, and what stands between them.
func (b texBlock) spec() string {
	var spec strings.Builder
	for i, c := range b.columns {
		switch {
		case i == 0:
		case b.grid.Borderless:
			spec.WriteString(`@{\hspace{0.5em}}`)
		case b.grid.opensGroup(b.columns, i):
			spec.WriteString(strongBar)
		default:
			spec.WriteString("|")
		}
		spec.WriteString(latexAlign(b.grid.Columns[c].Align))
	}
	if b.grid.Borderless {
		return "@{}" + spec.String() + "@{}"
	}
	return spec.String()
}

// headings writes the row of the groups' names, with a rule under each name.
func (b texBlock) headings() {
	groups := b.grid.groupsOf(b.columns)
	var cells, rules []string
	before := 0 // the columns at the left of the group
	for i, group := range groups {
		spec, count := "c"+strongBar, len(group.columns)
		if i == len(groups)-1 {
			spec = "c"
		}
		if i > 0 {
			spec = "@{}" + spec // the bar before it has its space
		}
		name := b.latexString(b.short(group.name))
		heading := `\cellband\atcenter{\inked{plain}{\textbf{` + name + `}}}`
		cells = append(cells, fmt.Sprintf(`\multicolumn{%d}{%s}{%s}`, count, spec, heading))
		if group.name != "" {
			rules = append(rules, fmt.Sprintf(`\cline{%d-%d}`, before+1, before+count))
		}
		before += count
	}
	b.put(strings.Join(cells, " & "), ` \\`, strings.Join(rules, ""))
	b.put(`\noalign{\vskip\arrayrulewidth}`, "\n") // or the next band would cover the rules
}

func (b texBlock) tabular(rows [][]Cell, spacer string) {
	g := b.grid
	thin, heavy := `\hline`+"\n", `\heavyrule`+"\n"
	if g.Borderless {
		thin, heavy = "", ""
	}
	stretch := "1.3"
	if len(g.Rows) > airyRows {
		stretch = "1.15"
	}
	// The table's own colour is that of its thin rules.
	b.put(`{\leavevmode\paint{rule}\renewcommand{\arraystretch}{`, stretch, "}%\n")
	b.put(`\begin{tabular}{`, b.spec(), "}\n", heavy, spacer)
	if g.showsGroups() {
		b.headings()
	}
	if g.showsHeader() {
		b.row(g.header(), true)
		b.put(heavy)
	}
	for r := 0; r < len(rows) && b.err == nil; r++ {
		b.putBetween(r, thin)
		b.row(rows[r], false)
	}
	b.put(heavy, `\end{tabular}}%`, "\n")
}

// texMarks are the macros that give a cell its background.
var texMarks = [...]string{Conflict: `\cellconflict`, InUse: `\cellinuse`, Changed: `\cellchanged`, Faint: ""}

func (b texBlock) row(row []Cell, header bool) {
	height := 1
	for _, c := range b.columns {
		height = max(height, len(b.lines(row, c)))
	}
	for i, c := range b.columns {
		b.putBetween(i, " & ")
		mark, align := min(cellAt(row, c).Mark, Faint), b.grid.Columns[c].Align
		text, background := b.cell(b.lines(row, c), align, header), texMarks[mark]
		switch {
		case mark == Changed:
			text = `\newsign ` + text
		case background != "" && height > 1:
			background = fmt.Sprintf(`\def\rowlines{%d}`, height) + background
		case background == "" && !b.grid.Borderless && (header || c < b.grid.RowHeaders):
			background = `\cellband`
		}
		if background != "" {
			text = background + `\at` + dotAlign(align) + "{" + text + "}"
		}
		b.put(text)
	}
	b.put(` \\`, "\n")
}

func (b texBlock) cell(lines []Text, align Align, header bool) string {
	texts := make([]string, len(lines))
	for i, line := range lines {
		texts[i] = b.latexText(line, true)
		if header && len(line) == 1 && line[0].Role == Plain {
			texts[i] = `\textbf{` + texts[i] + `}`
		}
	}
	text := strings.Join(texts, `\\ `)
	if len(lines) > 1 {
		return fmt.Sprintf(`\begin{tabular}[t]{@{}%s@{}}%s\end{tabular}`, latexAlign(align), text)
	}
	return text
}
