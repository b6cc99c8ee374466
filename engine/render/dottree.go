package render

import (
	"fmt"
	"strings"

	"github.com/emicklei/dot"

	"lookahead/engine/render/internal/scene"
)

// colouredNodes is the size up to which a tree in DOT has its whole look. A
// larger one is for programs to read, and colours would triple its size.
const colouredNodes = 50_000

// openTreeDOT begins a digraph whose nodes look like nonterminals by default.
func (j *job) openTreeDOT() *dotWriter {
	t := j.nonterminal
	w := j.openDOT(fmt.Sprintf(`,style=filled,width=0.42,height=0.42,margin=0.02,fillcolor="%s",color="%s",fontcolor="%s"`, t.fill, t.line, t.text), ",dir=none")
	// Without ordering, Graphviz shuffles children.
	w.root.Attrs("ordering", "out", "nodesep", "0.2", "ranksep", "0.3", "splines", "line")
	if j.AlignLeaves {
		w.root.Attr("splines", "polyline")
	}
	return w
}

// A dotMoment is one frame of a stage.
type dotMoment struct {
	*stage
	frame int
}

// tree adds t to g. At a moment, every node and edge is still there and has the
// same size, though it may be invisible, so Graphviz finds the same layout.
func (w *dotWriter) tree(g *dot.Graph, t *Tree, at *dotMoment) {
	levels, _ := w.levelsOf(t)
	type ancestor struct {
		index int
		node  dot.Node
	}
	var path []ancestor
	for i := 0; i < len(t.Nodes) && w.err == nil; i++ {
		n, shows := t.Nodes[i], true
		if at != nil {
			n, shows = at.nodeAt(i, at.frame)
		}
		node := w.node(g)
		if i > 0 {
			for path[len(path)-1].index != int(n.Parent) {
				path = path[:len(path)-1]
			}
			edge := g.Edge(path[len(path)-1].node, node)
			if span := levels[i] - levels[n.Parent]; span > 1 {
				edge.Attr("minlen", span)
			}
			if color, pen, dashed := w.edgeLook(&t.Nodes[n.Parent], &n); !shows {
				edge.Attr("style", "invis")
			} else if dashed {
				edge.Attrs("color", color, "style", "dashed")
			} else if pen > 2 {
				edge.Attrs("color", color, "penwidth", pen*dotPoints)
			}
		}
		n.Highlight = n.Highlight || at != nil && at.Steps[at.frame].Current == i
		w.dress(node, &n, len(t.Nodes) <= colouredNodes)
		if order := t.Nodes[i].Order; order > 0 {
			color := w.ink
			if n.Order == 0 {
				color = scene.None
			}
			node.Attr("xlabel", dot.HTML(fmt.Sprintf(`<font face="%s" point-size="11" color="%s">%d</font>`, dotFonts[scene.Bold], dotColor(color), order)))
		}
		if at != nil {
			width, height := at.layout.boxes[i].width, at.layout.boxes[i].height
			if n.State == folded {
				width += nodeHeight
			}
			const perInch = 72 / dotPoints / 1.08
			node.Attrs("fixedsize", "true", "width", fmt.Sprintf("%.2f", width/perInch), "height", fmt.Sprintf("%.2f", height/perInch))
		}
		if !shows {
			node.Attr("style", "invis")
		}
		if !t.isLeaf(i) {
			node.AttributesMap = dot.AttributesMap{} // an edge needs only the node's name
			path = append(path, ancestor{i, node})
		}
	}
	w.advise(foldHint)
}

func (w *dotWriter) dress(node dot.Node, n *Node, coloured bool) {
	l := w.look(n)
	name, detail := w.captions(n)
	if detail == "" {
		node.Attr("label", dotText(`\n`, name))
	} else {
		node.Attr("label", dotText(`\n`, name, detail))
	}
	style, margin := "filled", ""
	switch l.outline {
	case pill:
		// An ellipse round a long name would be far larger than the name.
		if coloured && (columns(name) > 3 || detail != "") {
			node.Attr("shape", "box")
			style, margin = "rounded,filled", "0.12,0.04"
		}
	case square:
		node.Attr("shape", dot.Literal("box"))
		margin = "0.09,0.04"
	case octagon:
		node.Attr("shape", "octagon")
	case roof:
		node.Attr("shape", "trapezium")
	case bare:
		node.Attr("shape", dot.Literal("none"))
		style = "solid"
	}
	if !coloured {
		return
	}
	if l.dashed {
		style += ",dashed"
	}
	if style != "filled" {
		node.Attr("style", style)
	}
	if margin != "" {
		node.Attr("margin", margin)
	}
	if l.face != scene.Italic {
		node.Attr("fontname", dotFonts[l.face])
	}
	if l.tone != w.nonterminal {
		node.Attrs("fillcolor", dotColor(l.fill), "color", dotColor(l.line), "fontcolor", l.text)
	}
}

// dotFrame writes a frame. Its panels are the graph's label, in cells of fixed size.
func (j *job) dotFrame(s *stage, frame int) {
	w := j.openTreeDOT()
	g := w.root
	if s.Title != "" {
		g = w.cluster()
		w.caption(g, s.Title, "t", scene.Bold, titleSize*dotPoints)
	}
	w.tree(g, s.Tree, &dotMoment{s, frame})

	const slack = 1.1 // for a font wider than ours
	width := int((s.panelWidth + 2*panelPadding) * dotPoints * slack)
	var b strings.Builder
	b.WriteString(`<table border="0" cellspacing="4" cellpadding="3">`)
	for p, panel := range s.Panels {
		var lines []string
		for _, line := range j.panelText(s.Frames, frame, p) {
			lines = append(lines, dotMarkup(j.runs(line)))
		}
		// Graphviz aligns text in a cell of fixed size only by the ends of its lines.
		end := `<br align="` + dotAlign(panel.Align) + `"/>`
		fmt.Fprintf(&b, "\n"+`<tr><td align="right"><font point-size="11">%s</font></td><td fixedsize="true" width="%d" height="%d" bgcolor="%s">%s</td></tr>`,
			dotMarkup([]scene.Run{j.panelName(panel)}), width, s.lines[p]*22+8, j.band, strings.Join(lines, end)+end)
	}
	fmt.Fprintf(&b, "\n"+`<tr><td></td><td fixedsize="true" width="%d" height="22"><font point-size="11" color="%s">%s<br align="right"/></font></td></tr></table>`,
		width, j.muted, stepName(s.Frames, frame))
	w.root.Attrs("label", dot.HTML(b.String()), "labelloc", "b", "fontname", dotFonts[scene.Regular], "fontsize", 15)
	w.close()
}
