package render

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

// indentedNodes is the size up to which a tree in JSON has a line for each node.
const indentedNodes = 2000

// JSON is written directly, since encoding/json recurses on a tree's depth and
// lets some control characters through.
func (j *job) json(v View) {
	j.put(`{"version": 1, `)
	j.jsonView(v)
	j.put("}\n")
}

func quoteJSON(s string) string {
	b := make([]byte, 0, len(s)+2)
	b = append(b, '"')
	for i, r := range s {
		switch {
		case r == utf8.RuneError && !strings.HasPrefix(s[i:], "\ufffd"):
			b = fmt.Appendf(b, `\\x%02X`, s[i]) // JSON cannot hold the byte itself
		case r == '"' || r == '\\':
			b = append(b, '\\', byte(r))
		case r >= ' ' && r <= '~':
			b = append(b, byte(r))
		case r == '\n':
			b = append(b, `\n`...)
		case r == '\t':
			b = append(b, `\t`...)
		case unicode.IsGraphic(r):
			b = append(b, string(r)...)
		default:
			for _, unit := range utf16.AppendRune(nil, r) {
				b = fmt.Appendf(b, `\u%04x`, unit)
			}
		}
	}
	return string(append(b, '"'))
}

// jsonArray writes n elements, each after a lead such as a line break.
func (j *job) jsonArray(n int, lead string, element func(i int)) {
	j.put("[")
	for i := 0; i < n && j.err == nil; i++ {
		if i > 0 {
			j.put(",", cmp.Or(lead, " "))
		} else {
			j.put(lead)
		}
		element(i)
	}
	j.put("]")
}

// jsonString writes a further member, unless it is empty; so do jsonFlag and jsonNumber.
func (j *job) jsonString(name, value string) {
	if value != "" {
		j.put(`, "`, name, `": `, quoteJSON(value))
	}
}

func (j *job) jsonFlag(name string, value bool) {
	if value {
		j.put(`, "`, name, `": true`)
	}
}

func (j *job) jsonNumber(name string, value int) {
	if value > 0 && value < never {
		j.put(`, "`, name, `": `, strconv.Itoa(value))
	}
}

func (j *job) jsonHead(kind, usual, title string) {
	j.put(`"kind": `, quoteJSON(cmp.Or(kind, usual)))
	j.jsonString("title", title)
}

// jsonView writes the members of a view's object. Indexes count from 0.
func (j *job) jsonView(v View) {
	switch v := v.(type) {
	case *Grid:
		j.jsonGrid(v)
	case *Tree:
		j.jsonHead(v.Kind, "tree", v.Title)
		j.jsonTree(v, nil)
	case *Forest:
		j.jsonHead(v.Kind, "trees", v.Title)
		j.put(`, "trees": `)
		j.jsonArray(len(v.Trees), "\n", func(i int) { j.jsonObject(v.Trees[i]) })
	case *Graph:
		j.jsonGraph(v)
	case *Railroad:
		j.jsonRailroad(v)
	case *Chart:
		j.jsonGrid(v.Table)
	case *Frames:
		j.jsonFrames(v)
	case *Document:
		j.jsonHead(v.Kind, "document", v.Title)
		j.put(`, "blocks": `)
		j.jsonArray(len(v.Blocks), "\n", func(i int) { j.jsonBlock(v.Blocks[i]) })
	}
}

func (j *job) jsonObject(v View) {
	j.put("{")
	j.jsonView(v)
	j.put("}")
}

func (j *job) jsonBlock(b Block) {
	kind := "paragraph"
	switch b := b.(type) {
	case View:
		j.jsonObject(b)
		return
	case Heading:
		kind = "heading"
	case Item:
		kind = "item"
	case Preformatted:
		kind = "preformatted"
	}
	j.put(`{"kind": "`, kind, `", "text": `, quoteJSON(j.spelled(textOf(b))), "}")
}

func (j *job) jsonTexts(texts []Text) {
	j.jsonArray(len(texts), "", func(i int) { j.put(quoteJSON(j.spelled(texts[i]))) })
}

func markName(m Mark) string {
	return [...]string{Conflict: "conflict", InUse: "in-use", Changed: "changed", Faint: "faint"}[min(m, Faint)]
}

func (j *job) jsonGrid(g *Grid) {
	j.jsonHead(g.Kind, "grid", g.Title)
	if g.hasHeader() {
		j.put(",\n", ` "header": `)
		j.jsonArray(len(g.Columns), "", func(c int) { j.put(quoteJSON(j.spelled(g.Columns[c].Header))) })
	}
	if groups := g.namedGroups(); len(groups) > 0 {
		j.put(",\n", ` "groups": `)
		j.jsonArray(len(groups), "", func(i int) {
			name, members := quoteJSON(groups[i].name), groups[i].columns
			j.putf(`{"name": %s, "first": %d, "last": %d}`, name, members[0], members[len(members)-1])
		})
	}
	j.jsonRows(g, "\n ")
}

// jsonRows writes the members that hold a grid's cells and their marks, each after the lead.
func (j *job) jsonRows(g *Grid, lead string) {
	var marked []Place
	j.put(",", lead, `"rows": `)
	j.jsonArray(len(g.Rows), lead+" ", func(r int) {
		j.jsonArray(len(g.Columns), "", func(c int) {
			cell := cellAt(g.Rows[r], c)
			if text := j.cellData(cell); cell.Literal {
				j.put(text)
			} else {
				j.put(quoteJSON(text))
			}
			if cell.Mark != Unmarked {
				marked = append(marked, Place{r, c})
			}
		})
	})
	if marked != nil {
		j.put(",", lead, `"marks": `)
		j.jsonArray(len(marked), lead+" ", func(i int) {
			p := marked[i]
			j.putf(`{"row": %d, "column": %d, "mark": "%s"}`, p.Row, p.Column, markName(g.Rows[p.Row][p.Column].Mark))
		})
	}
}

func roleName(r Role) string {
	names := [...]string{
		Plain: "plain", Nonterminal: "nonterminal", Terminal: "terminal",
		Empty: "empty", Error: "error", Muted: "muted",
	}
	return names[min(r, Muted)]
}

func (j *job) jsonTree(t *Tree, lives []Life) {
	j.put(`, "root":`)
	if len(t.Nodes) == 0 {
		j.put(" null")
	}
	j.walk(t, func(i, depth int) {
		n := &t.Nodes[i]
		if i > 0 && int(n.Parent) != i-1 {
			j.put(",")
		}
		if len(t.Nodes) <= indentedNodes {
			j.put("\n", strings.Repeat(" ", min(depth, indentedLevels)+1))
		}
		j.put(`{"symbol": `, quoteJSON(j.spell(n.Label, n.Role)), `, "role": "`, roleName(n.Role), `"`)
		j.jsonString("text", n.Detail)
		j.jsonString("state", stateName(n.State))
		j.jsonNumber("order", int(n.Order))
		j.jsonFlag("highlight", n.Highlight)
		if lives != nil {
			l := lives[i]
			j.putf(`, "id": %d, "appears": %d, "settles": %d`, i, l.Appears, min(max(l.Settles, l.Appears), never))
			j.jsonNumber("abandoned", l.Abandoned)
			j.jsonNumber("gone", l.Gone)
		}
		if !t.isLeaf(i) {
			j.put(`, "children": [`)
		}
	}, func(i int) {
		if !t.isLeaf(i) {
			j.put("]")
		}
		j.put("}")
	})
}

func (j *job) jsonGraph(g *Graph) {
	j.jsonHead(g.Kind, "graph", g.Title)
	j.put(",\n", ` "nodes": `)
	j.jsonArray(len(g.Vertices), "\n  ", func(i int) {
		v := g.Vertices[i]
		j.put(`{"label": `, quoteJSON(v.Label))
		j.jsonFlag("start", v.Start)
		j.jsonFlag("accepting", v.Shape == DoubleCircle)
		j.jsonFlag("highlight", v.Highlight)
		if v.Cluster > 0 {
			j.jsonString("group", j.spelled(g.Clusters[v.Cluster-1]))
		}
		j.jsonFlag("conflict", v.Conflict)
		if v.Rows != nil {
			j.jsonRows(j.prepare(v.Rows, "").(*Grid), "\n   ")
		}
		j.put("}")
	})
	j.put(",\n", ` "edges": `)
	j.jsonArray(len(g.Edges), "\n  ", func(i int) {
		e := g.Edges[i]
		j.putf(`{"from": %d, "to": %d, "labels": `, e.From, e.To)
		j.jsonTexts(e.Label)
		j.jsonFlag("highlight", e.Highlight)
		j.put("}")
	})
}

func (j *job) jsonFrames(f *Frames) {
	j.jsonHead(f.Kind, "frames", f.Title)
	j.jsonFlag("upward", f.Upward)
	if f.Tree != nil {
		j.jsonTree(f.Tree, f.Lives)
	}
	j.put(",\n", ` "panels": `)
	j.jsonArray(len(f.Panels), "", func(i int) { j.put(quoteJSON(f.Panels[i].Name)) })
	j.put(",\n", ` "steps": `)
	j.jsonArray(len(f.Steps), "\n  ", func(i int) {
		s := f.Steps[i]
		j.put(`{"panels": `)
		j.jsonTexts(s.Panels)
		if s.Current >= 0 {
			j.putf(`, "current": %d`, s.Current)
		}
		if s.Cell != nil {
			j.putf(`, "row": %d, "column": %d`, s.Cell.Row, s.Cell.Column)
		}
		j.jsonString("read", j.spelled(s.Read))
		if len(s.Changes) > 0 {
			j.put(`, "changes": `)
			j.jsonArray(len(s.Changes), "", func(k int) {
				c := s.Changes[k]
				j.putf(`{"row": %d, "column": %d, "text": %s`, c.Row, c.Column, quoteJSON(j.cellData(c.Cell)))
				j.jsonString("mark", markName(c.Cell.Mark))
				j.put("}")
			})
		}
		j.put("}")
	})
	if f.Table != nil {
		j.put(",\n", ` "table": `)
		j.jsonObject(f.Table)
	}
}
