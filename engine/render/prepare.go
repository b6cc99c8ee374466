package render

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
)

// folded is the state of the one leaf that stands for all that Options.Depth
// hides under its parent. Its label is their yield.
const folded = Abandoned + 1

// yieldWidth is the most columns of a folded subtree's yield that are shown.
const yieldWidth = 24

// prepare checks v and returns a shallow copy with the title and the depth
// applied, on which the writers can rely.
func (j *job) prepare(v View, title string) View {
	switch v := v.(type) {
	case *Grid:
		g := *v
		g.Title = cmp.Or(title, g.Title)
		for _, row := range g.Rows {
			if extra := len(row) - len(g.Columns); extra > 0 {
				g.Columns = append(slices.Clip(g.Columns), make([]Column, extra)...)
			}
		}
		g.RowHeaders = max(0, min(g.RowHeaders, len(g.Columns)))
		if g.Key != nil {
			key := *g.Key
			key.Key = nil
			g.Key = j.prepare(&key, "").(*Grid)
		}
		return &g
	case *Railroad:
		return &Railroad{cmp.Or(title, v.Title), v.Rules}
	case *Chart:
		c := *v
		c.Title = cmp.Or(title, c.Title)
		c.Table = j.prepare(cmp.Or(c.Table, &Grid{}), c.Title).(*Grid)
		j.fail(c.check())
		return &c
	case *Tree:
		t, _ := j.prepareTree(v, j.Depth)
		t.Title = cmp.Or(title, t.Title)
		return t
	case *Forest:
		f := Forest{Kind: v.Kind, Title: cmp.Or(title, v.Title)}
		for _, t := range v.Trees {
			t, _ = j.prepareTree(t, j.Depth)
			f.Trees = append(f.Trees, t)
		}
		return &f
	case *Graph:
		g := *v
		g.Title = cmp.Or(title, g.Title)
		j.fail(g.check())
		return &g
	case *Document:
		d := Document{Kind: v.Kind, Title: cmp.Or(title, v.Title), Blocks: slices.Clone(v.Blocks)}
		for i, b := range d.Blocks {
			if inner, ok := b.(View); ok {
				d.Blocks[i] = j.prepare(inner, "").(Block)
			} else if j.End != "" {
				d.Blocks[i] = j.respelled(b)
			}
		}
		return &d
	case *Frames:
		f := *v
		f.Title = cmp.Or(title, f.Title)
		j.prepareFrames(&f)
		return &f
	}
	return v
}

// endAsWord matches a $ that stands as a word in a sentence.
var endAsWord = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(^|[ “(\[])\$($|[ ”.,;:)\]])`) })

// respelled returns a block of running text with Options.End for $.
func (j *job) respelled(b Block) Block {
	text := slices.Clone(textOf(b))
	for i := range text {
		text[i].Text = endAsWord().ReplaceAllString(text[i].Text, "${1}"+strings.ReplaceAll(j.End, "$", "$$")+"${2}")
	}
	switch b.(type) {
	case Heading:
		return Heading(text)
	case Paragraph:
		return Paragraph(text)
	case Item:
		return Item(text)
	}
	return b
}

func (g *Grid) hasHeader() bool {
	return slices.ContainsFunc(g.Columns, func(c Column) bool { return len(c.Header) > 0 }) || g.hasGroups()
}

// showsHeader reports whether the header row is part of the grid's look.
func (g *Grid) showsHeader() bool { return !g.Borderless && g.hasHeader() }

func (g *Grid) header() []Cell {
	cells := make([]Cell, len(g.Columns))
	for c, column := range g.Columns {
		cells[c] = Lines(column.Header)
	}
	return cells
}

// lines returns the height of the rows, with nothing wrapped.
func (g *Grid) lines() int {
	total := 0
	for _, row := range g.Rows {
		total += heightOf(row)
	}
	return total
}

// heightOf returns the lines of a row's tallest cell, and at least 1.
func heightOf(row []Cell) int {
	lines := 1
	for _, cell := range row {
		lines = max(lines, len(cell.Lines))
	}
	return lines
}

// cellAt returns a cell of a row that may be short.
func cellAt(row []Cell, c int) Cell {
	if c < len(row) {
		return row[c]
	}
	return Cell{}
}

func (g *Graph) check() error {
	for i, e := range g.Edges {
		if min(e.From, e.To) < 0 || max(e.From, e.To) >= len(g.Vertices) {
			return fmt.Errorf("render: edge %d joins vertices that the graph does not have", i)
		}
	}
	for i, v := range g.Vertices {
		if v.Cluster < 0 || v.Cluster > len(g.Clusters) {
			return fmt.Errorf("render: vertex %d is in a cluster that the graph does not have", i)
		}
	}
	return nil
}

// prepareTree returns a copy of t folded at the depth, if that is positive. If
// it had to fold, it also returns the index that each node of t has there.
func (j *job) prepareTree(t *Tree, depth int) (*Tree, []int32) {
	if t == nil {
		return &Tree{}, nil
	}
	out := *t
	depths := make([]int32, len(t.Nodes))
	var path []int32 // from the root to the node before
	deepest := 0
	for i, n := range t.Nodes {
		if i > 0 {
			isEarlier := n.Parent >= 0 && int(n.Parent) < i
			if !isEarlier || int(depths[n.Parent]) >= len(path) || path[depths[n.Parent]] != n.Parent {
				j.fail(fmt.Errorf("render: node %d of the tree is not in pre-order", i))
				return &out, nil
			}
			depths[i] = depths[n.Parent] + 1
		}
		path = append(path[:depths[i]], int32(i))
		deepest = max(deepest, int(depths[i]))
	}
	if depth <= 0 || deepest <= depth {
		return &out, nil
	}
	out.Nodes = nil
	index := make([]int32, len(t.Nodes))
	for i := 0; i < len(t.Nodes); {
		n, end := t.Nodes[i], i+1
		if int(depths[i]) > depth {
			for end < len(t.Nodes) && int(depths[end]) > depth {
				end++
			}
			n = j.fold(t, i, end)
		}
		if i > 0 {
			n.Parent = index[n.Parent]
		}
		for ; i < end; i++ {
			index[i] = int32(len(out.Nodes))
		}
		out.Nodes = append(out.Nodes, n)
	}
	return &out, index
}

// fold returns the leaf that stands for the subtrees in t.Nodes[from:to].
func (j *job) fold(t *Tree, from, to int) Node {
	if to == from+1 {
		return t.Nodes[from] // a lone leaf is no larger than its fold
	}
	leaf := Node{Parent: t.Nodes[from].Parent, State: folded}
	var words []string
	for i := from; i < to; i++ {
		n := &t.Nodes[i]
		leaf.Highlight = leaf.Highlight || n.Highlight
		if t.spellsInput(i) && len(words) <= yieldWidth {
			words = append(words, cmp.Or(n.Detail, n.Label))
		}
	}
	leaf.Label = cut(Plain.As(visible(strings.Join(words, " "))), yieldWidth, CutEnd).String()
	if words == nil {
		leaf.Label = cmp.Or(j.Epsilon, "ε")
	}
	return leaf
}

func (t *Tree) isLeaf(i int) bool { return i+1 == len(t.Nodes) || int(t.Nodes[i+1].Parent) != i }

// spellsInput reports whether node i is a leaf that stands for a part of the input.
func (t *Tree) spellsInput(i int) bool {
	return t.isLeaf(i) && t.Nodes[i].Role != Empty && t.Nodes[i].State != Missing
}

// widestFork returns the most children that a node of any of the trees has.
func widestFork(trees ...*Tree) int {
	most := 0
	for _, t := range trees {
		if len(t.Nodes) > 0 {
			most = max(most, int(slices.Max(t.childCounts())))
		}
	}
	return most
}

// childCounts returns the number of children of each node.
func (t *Tree) childCounts() []int32 {
	children := make([]int32, len(t.Nodes))
	for i := 1; i < len(t.Nodes); i++ {
		children[t.Nodes[i].Parent]++
	}
	return children
}

// walk calls enter for each node in pre-order, and leave after its subtree.
func (j *job) walk(t *Tree, enter func(i, depth int), leave func(i int)) {
	depth := 0
	for i := 0; i < len(t.Nodes) && j.err == nil; i++ {
		enter(i, depth)
		depth++
		// Leave node i and its ancestors, up to the parent of the next node.
		for open := i; i+1 == len(t.Nodes) || open != int(t.Nodes[i+1].Parent); open = int(t.Nodes[open].Parent) {
			leave(open)
			depth--
			if open == 0 {
				break
			}
		}
	}
	j.advise(foldHint)
}
