// Package prepare checks a view, and applies the options that change it alike for every format.
package prepare

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"lookahead/engine/render/internal/job"
	"lookahead/engine/render/internal/model"
)

type preparer struct{ *job.Job }

// View checks v and returns a shallow copy with the title and the depth applied, on which the writers can rely.
func View(j *job.Job, v model.View) model.View { return preparer{j}.view(v, j.Title) }

// yieldWidth is the most columns of a folded subtree's yield that are shown.
const yieldWidth = 24

func (p preparer) view(v model.View, title string) model.View {
	switch v := v.(type) {
	case *model.Grid:
		g := model.Padded(v)
		g.Title = cmp.Or(title, g.Title)
		g.RowHeaders = max(0, min(g.RowHeaders, len(g.Columns)))
		if g.Key != nil {
			key := *g.Key
			key.Key = nil
			g.Key = p.view(&key, "").(*model.Grid)
		}
		return g
	case *model.Railroad:
		return &model.Railroad{Title: cmp.Or(title, v.Title), Rules: v.Rules}
	case *model.Chart:
		c := *v
		c.Title = cmp.Or(title, c.Title)
		c.Table = p.view(cmp.Or(c.Table, &model.Grid{}), c.Title).(*model.Grid)
		p.Fail(checkChart(&c))
		return &c
	case *model.Tree:
		t, _ := p.tree(v, p.Depth)
		t.Title = cmp.Or(title, t.Title)
		return t
	case *model.Forest:
		f := model.Forest{Kind: v.Kind, Title: cmp.Or(title, v.Title)}
		for _, t := range v.Trees {
			t, _ = p.tree(t, p.Depth)
			f.Trees = append(f.Trees, t)
		}
		return &f
	case *model.Graph:
		g := *v
		g.Title = cmp.Or(title, g.Title)
		p.Fail(checkGraph(&g))
		return &g
	case *model.Document:
		d := model.Document{Kind: v.Kind, Title: cmp.Or(title, v.Title), Blocks: slices.Clone(v.Blocks)}
		for i, b := range d.Blocks {
			if inner, ok := b.(model.View); ok {
				d.Blocks[i] = p.view(inner, "").(model.Block)
			}
		}
		return &d
	case *model.Frames:
		f := *v
		f.Title = cmp.Or(title, f.Title)
		p.frames(&f)
		return &f
	}
	return v
}

func checkGraph(g *model.Graph) error {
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

// tree returns a copy of t folded at the depth, if that is positive. If
// it had to fold, it also returns the index that each node of t has there.
func (p preparer) tree(t *model.Tree, depth int) (*model.Tree, []int32) {
	if t == nil {
		return &model.Tree{}, nil
	}
	out := *t
	depths := make([]int32, len(t.Nodes))
	var path []int32 // from the root to the node before
	deepest := 0
	for i, n := range t.Nodes {
		if i > 0 {
			isEarlier := n.Parent >= 0 && int(n.Parent) < i
			if !isEarlier || int(depths[n.Parent]) >= len(path) || path[depths[n.Parent]] != n.Parent {
				p.Fail(fmt.Errorf("render: node %d of the tree is not in pre-order", i))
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
			n = p.fold(t, i, end)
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
func (p preparer) fold(t *model.Tree, from, to int) model.Node {
	if to == from+1 {
		return t.Nodes[from] // a lone leaf is no larger than its fold
	}
	leaf := model.Node{Parent: t.Nodes[from].Parent, State: model.Folded}
	var words []string
	for i := from; i < to; i++ {
		n := &t.Nodes[i]
		leaf.Highlight = leaf.Highlight || n.Highlight
		if model.SpellsInput(t, i) && len(words) <= yieldWidth {
			words = append(words, cmp.Or(n.Detail, n.Label))
		}
	}
	yield := model.Plain.As(model.Visible(strings.Join(words, " ")))
	leaf.Label = model.Shortened(yield, yieldWidth, model.CutEnd).String()
	if words == nil {
		leaf.Label = cmp.Or(p.Epsilon, "ε")
	}
	return leaf
}

func checkChart(c *model.Chart) error {
	if c.X != nil && len(c.X) != len(c.Labels) {
		return errors.New("render: a chart needs an X for each label")
	}
	for _, s := range append([]model.Series{{Name: c.XName, Y: c.X}}, c.Series...) {
		if s.Y != nil && len(s.Y) != len(c.Labels) {
			return errors.New("render: a series needs a value for each label")
		}
	}
	refuse := func(name string, values []float64) error {
		if row := slices.IndexFunc(values, func(x float64) bool { return x <= 0 }); row >= 0 {
			const message = "%s is %v in row %d, but a logarithmic axis has only positive numbers"
			return fmt.Errorf(message, model.Visible(name), values[row], row+1)
		}
		return nil
	}
	var err error
	if c.LogX {
		err = refuse(c.XName, c.X)
	}
	for _, s := range c.Series {
		if c.LogY && err == nil {
			err = refuse(s.Name, s.Y)
		}
	}
	return err
}
