// Package json writes views as JSON. It does so directly, since encoding/json
// recurses on a tree's depth and lets some control characters through.
package json

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"lookahead/engine/render/internal/job"
	"lookahead/engine/render/internal/model"
)

// indentedNodes is the size up to which a tree in JSON has a line for each node, indented up to indentedLevels.
const indentedNodes, indentedLevels = 2000, 40

type writer struct{ *job.Job }

// Write writes a view as one object.
func Write(j *job.Job, v model.View) {
	w := writer{j}
	w.Put(`{"version": 1, `)
	w.view(v)
	w.Put("}\n")
}

func quote(s string) string {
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

// array writes n elements, each after a lead such as a line break.
func (w writer) array(n int, lead string, element func(i int)) {
	w.Put("[")
	for i := 0; i < n && w.Err == nil; i++ {
		if i > 0 {
			w.Put(",", cmp.Or(lead, " "))
		} else {
			w.Put(lead)
		}
		element(i)
	}
	w.Put("]")
}

// stringMember writes a further member, unless it is empty; so do flagMember and numberMember.
func (w writer) stringMember(name, value string) {
	if value != "" {
		w.Put(`, "`, name, `": `, quote(value))
	}
}

func (w writer) flagMember(name string, value bool) {
	if value {
		w.Put(`, "`, name, `": true`)
	}
}

func (w writer) numberMember(name string, value int) {
	if value > 0 && value < model.Never {
		w.Put(`, "`, name, `": `, strconv.Itoa(value))
	}
}

func (w writer) head(kind, usual, title string) {
	w.Put(`"kind": `, quote(cmp.Or(kind, usual)))
	w.stringMember("title", title)
}

// view writes the members of a view's object. Indexes count from 0.
func (w writer) view(v model.View) {
	switch v := v.(type) {
	case *model.Grid:
		w.grid(v)
	case *model.Tree:
		w.head(v.Kind, "tree", v.Title)
		w.tree(v, nil)
	case *model.Forest:
		w.head(v.Kind, "trees", v.Title)
		w.Put(`, "trees": `)
		w.array(len(v.Trees), "\n", func(i int) { w.object(v.Trees[i]) })
	case *model.Graph:
		w.graph(v)
	case *model.Railroad:
		w.railroad(v)
	case *model.Chart:
		w.grid(v.Table)
	case *model.Frames:
		w.frames(v)
	case *model.Document:
		w.head(v.Kind, "document", v.Title)
		w.Put(`, "blocks": `)
		w.array(len(v.Blocks), "\n", func(i int) { w.block(v.Blocks[i]) })
	}
}

func (w writer) object(v model.View) {
	w.Put("{")
	w.view(v)
	w.Put("}")
}

func (w writer) block(b model.Block) {
	kind := "paragraph"
	switch b := b.(type) {
	case model.View:
		w.object(b)
		return
	case model.Heading:
		kind = "heading"
	case model.Item:
		kind = "item"
	case model.Preformatted:
		kind = "preformatted"
	}
	w.Put(`{"kind": "`, kind, `", "text": `, quote(w.Spelled(model.TextOf(b))), "}")
}

func (w writer) texts(texts []model.Text) {
	w.array(len(texts), "", func(i int) { w.Put(quote(w.Spelled(texts[i]))) })
}

func (w writer) grid(g *model.Grid) {
	w.head(g.Kind, "grid", g.Title)
	if model.HasHeader(g) {
		w.Put(",\n", ` "header": `)
		w.array(len(g.Columns), "", func(c int) { w.Put(quote(w.Spelled(g.Columns[c].Header))) })
	}
	if groups := model.NamedGroups(g); len(groups) > 0 {
		w.Put(",\n", ` "groups": `)
		w.array(len(groups), "", func(i int) {
			name, members := quote(groups[i].Name), groups[i].Columns
			w.Putf(`{"name": %s, "first": %d, "last": %d}`, name, members[0], members[len(members)-1])
		})
	}
	w.rows(g, "\n ")
}

// rows writes the members that hold a grid's cells and their marks, each after the lead.
func (w writer) rows(g *model.Grid, lead string) {
	var marked []model.Place
	w.Put(",", lead, `"rows": `)
	w.array(len(g.Rows), lead+" ", func(r int) {
		w.array(len(g.Columns), "", func(c int) {
			cell := model.CellAt(g.Rows[r], c)
			if text := w.CellData(cell); cell.Literal {
				w.Put(text)
			} else {
				w.Put(quote(text))
			}
			if cell.Mark != model.Unmarked {
				marked = append(marked, model.Place{Row: r, Column: c})
			}
		})
	})
	if marked != nil {
		w.Put(",", lead, `"marks": `)
		w.array(len(marked), lead+" ", func(i int) {
			r, c := marked[i].Row, marked[i].Column
			w.Putf(`{"row": %d, "column": %d, "mark": "%s"}`, r, c, model.MarkName(g.Rows[r][c].Mark))
		})
	}
}

func (w writer) tree(t *model.Tree, lives []model.Life) {
	w.Put(`, "root":`)
	if len(t.Nodes) == 0 {
		w.Put(" null")
	}
	w.Walk(t, func(i, depth int) {
		n := &t.Nodes[i]
		if i > 0 && int(n.Parent) != i-1 {
			w.Put(",")
		}
		if len(t.Nodes) <= indentedNodes {
			w.Put("\n", strings.Repeat(" ", min(depth, indentedLevels)+1))
		}
		w.Put(`{"symbol": `, quote(w.Spell(n.Label, n.Role)), `, "role": "`, model.RoleName(n.Role), `"`)
		w.stringMember("text", n.Detail)
		w.stringMember("state", model.StateName(n.State))
		w.numberMember("order", int(n.Order))
		w.flagMember("highlight", n.Highlight)
		if lives != nil {
			l, settles := lives[i], max(lives[i].Settles, lives[i].Appears)
			w.Putf(`, "id": %d, "appears": %d, "settles": %d`, i, l.Appears, min(settles, model.Never))
			w.numberMember("abandoned", l.Abandoned)
			w.numberMember("gone", l.Gone)
		}
		if !model.IsLeaf(t, i) {
			w.Put(`, "children": [`)
		}
	}, func(i int) {
		if !model.IsLeaf(t, i) {
			w.Put("]")
		}
		w.Put("}")
	})
}

func (w writer) graph(g *model.Graph) {
	w.head(g.Kind, "graph", g.Title)
	w.Put(",\n", ` "nodes": `)
	w.array(len(g.Vertices), "\n  ", func(i int) {
		v := g.Vertices[i]
		w.Put(`{"label": `, quote(v.Label))
		w.flagMember("start", v.Start)
		w.flagMember("accepting", v.Shape == model.DoubleCircle)
		w.flagMember("highlight", v.Highlight)
		if v.Cluster > 0 {
			w.stringMember("group", w.Spelled(g.Clusters[v.Cluster-1]))
		}
		w.flagMember("conflict", v.Conflict)
		if v.Rows != nil {
			w.rows(model.Padded(v.Rows), "\n   ")
		}
		w.Put("}")
	})
	w.Put(",\n", ` "edges": `)
	w.array(len(g.Edges), "\n  ", func(i int) {
		e := g.Edges[i]
		w.Putf(`{"from": %d, "to": %d, "labels": `, e.From, e.To)
		w.texts(e.Label)
		w.flagMember("highlight", e.Highlight)
		w.Put("}")
	})
}

func (w writer) frames(f *model.Frames) {
	w.head(f.Kind, "frames", f.Title)
	w.flagMember("upward", f.Upward)
	if f.Tree != nil {
		w.tree(f.Tree, f.Lives)
	}
	w.Put(",\n", ` "panels": `)
	w.array(len(f.Panels), "", func(i int) { w.Put(quote(f.Panels[i].Name)) })
	w.Put(",\n", ` "steps": `)
	w.array(len(f.Steps), "\n  ", func(i int) {
		s := f.Steps[i]
		w.Put(`{"panels": `)
		w.texts(s.Panels)
		if s.Current >= 0 {
			w.Putf(`, "current": %d`, s.Current)
		}
		if s.Cell != nil {
			w.Putf(`, "row": %d, "column": %d`, s.Cell.Row, s.Cell.Column)
		}
		w.stringMember("read", w.Spelled(s.Read))
		if len(s.Changes) > 0 {
			w.Put(`, "changes": `)
			w.array(len(s.Changes), "", func(k int) {
				c := s.Changes[k]
				w.Putf(`{"row": %d, "column": %d, "text": %s`, c.Row, c.Column, quote(w.CellData(c.Cell)))
				w.stringMember("mark", model.MarkName(c.Cell.Mark))
				w.Put("}")
			})
		}
		w.Put("}")
	})
	if f.Table != nil {
		w.Put(",\n", ` "table": `)
		w.object(f.Table)
	}
}

func (w writer) railroad(r *model.Railroad) {
	w.head("", "railroad", r.Title)
	w.Put(`, "rules": `)
	w.array(len(r.Rules), "\n  ", func(i int) {
		w.Put(`{"name": `, quote(r.Rules[i].Name), `, "track": `)
		w.track(r.Rules[i].Track)
		w.Put("}")
	})
}

var trackKinds = [...]string{
	model.TrackSequence: "sequence", model.TrackSymbol: "symbol", model.TrackChoice: "choice",
	model.TrackOptional: "optional", model.TrackLoop: "loop",
}

func (w writer) track(t model.Track) {
	w.Put(`{"kind": "`, trackKinds[min(t.Kind, model.TrackLoop)], `"`)
	if t.Kind == model.TrackSymbol {
		w.Put(`, "symbol": `, quote(w.Spell(t.Symbol.Text, t.Symbol.Role)))
		w.Put(`, "role": "`, model.RoleName(t.Symbol.Role), `"`)
	} else {
		w.Put(`, "parts": `)
		w.array(len(t.Parts), "", func(i int) { w.track(t.Parts[i]) })
	}
	w.Put("}")
}
