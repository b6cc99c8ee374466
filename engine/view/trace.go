package view

import (
	"context"
	"slices"
	"strconv"

	"lookahead/engine/internal/digits"
	"lookahead/engine/internal/work"
	"lookahead/engine/lex"
	"lookahead/engine/limit"
	"lookahead/engine/parse"
	"lookahead/engine/render"
)

// A traceWriter spells out the states of a trace, within limit.Trace.
type traceWriter struct {
	*parse.Trace
	meter    *work.Meter
	topRight bool
	options  Options
	// A grammar with an explicit $ has no need of another at the bottom of the stack.
	showsBottom, showsEnd bool
}

func newTraceWriter(ctx context.Context, t *parse.Trace, o Options) *traceWriter {
	return &traceWriter{
		Trace: t, options: o, meter: work.NewMeter(ctx, limit.Trace, "writing out the trace"),
		topRight:    o.TopRight || t.LR != nil && !o.TopLeft,
		showsBottom: !t.Grammar.UsesEnd() && t.LR == nil || o.Bottom != "", showsEnd: true,
	}
}

// title warns where the moves are not what a reader would take them for.
func (w *traceWriter) title() string {
	switch {
	case w.Rewritten:
		return "By the grammar rewritten to LL(1)"
	case w.Method == parse.General:
		return "By a top-down parser that is told each right choice"
	}
	return ""
}

// columns keeps the bottom of the stack and the end of the input still.
func (w *traceWriter) columns(action string) []render.Column {
	columns := headers("stack", "input", action)
	columns[0].Align, columns[0].Cut = render.Right, render.CutEnd
	if w.topRight {
		columns[0].Align, columns[0].Cut = render.Left, render.CutStart
	}
	if w.options.Upright {
		columns[0].Align = render.Center
	}
	columns[1].Align, columns[1].Cut = render.Right, render.CutEnd
	return columns
}

// isEnough counts one more symbol of a stack or an input that has so many, and reports whether it is to end here.
func (w *traceWriter) isEnough(count int) bool { return !w.meter.Spend(2) || w.options.enough(count) }

// slotName returns the name of the symbol in a slot. For a nonterminal with several rows it names the row.
func (w *traceWriter) slotName(i int) string {
	slot := w.Slots[i]
	if w.Table != nil && !w.Grammar.IsTerminal(slot.Symbol) {
		return w.Table.RowName(slot.Row)
	}
	return w.Grammar.Name(slot.Symbol)
}

// stackEntries returns the stack from the top down. Bottom-up, an entry is a symbol and its state.
func (w *traceWriter) stackEntries(top int) []render.Text {
	var entries []render.Text
	for slot := top; slot >= 0; slot = w.Slots[slot].Below {
		if w.isEnough(len(entries)) {
			return append(entries, render.Text{muted("…")})
		}
		var entry render.Text
		switch {
		case slot > 0:
			entry = render.Text{{Text: w.slotName(slot), Role: symbol(w.Grammar, w.Slots[slot].Symbol).Role}}
		case w.showsBottom:
			entry = render.Text{w.options.bottom()}
		}
		if w.LR != nil && entry != nil {
			entry = append(entry, space)
		}
		if w.LR != nil {
			entry = append(entry, muted(strconv.Itoa(w.Slots[slot].Row)))
		}
		if entry != nil {
			entries = append(entries, entry)
		}
	}
	return entries
}

// stack writes the stack in one line, as in 0 E 1 + 6.
func (w *traceWriter) stack(top int) render.Text {
	entries := w.stackEntries(top)
	if entries == nil {
		return nothing
	}
	slices.Reverse(entries)
	text := join(entries, space)
	if !w.topRight {
		slices.Reverse(text)
	}
	return text
}

func (w *traceWriter) stackCell(top int) render.Cell {
	if w.options.Upright {
		return render.Lines(w.stackEntries(top)...)
	}
	return render.Lines(w.stack(top))
}

func (w *traceWriter) token(i int) render.Span {
	t := w.Input[min(i, len(w.Input)-1)]
	if t.Symbol == lex.Unknown {
		return render.Span{Text: t.Text, Role: render.Error}
	}
	return symbol(w.Grammar, t.Symbol)
}

// tokens writes those from one up to another. Token i is span 2i.
func (w *traceWriter) tokens(from, to int) render.Text {
	var text render.Text
	for i := from; i < to; i++ {
		if w.isEnough(i - from) {
			return append(text, muted("…"))
		}
		text = append(text, w.token(i), space)
	}
	return text[:max(len(text)-1, 0)]
}

// input writes the tokens that are left, with so many of them marked.
func (w *traceWriter) input(from, marked int) render.Text {
	to := len(w.Input)
	if !w.showsEnd {
		to--
	}
	text := w.tokens(from, to)
	if len(text) == 0 {
		return nothing
	}
	if marked == 0 {
		return text
	}
	end := min(2*marked-1, len(text))
	emphasise(text[:end])
	if w.options.Brackets {
		return slices.Concat(render.Muted.As("⟨"), text[:end], render.Muted.As("⟩"), text[end:])
	}
	return text
}

// inputAt writes the tokens that are left at a move. Where an LL(k) table chooses by several of them, they are marked.
func (w *traceWriter) inputAt(m parse.Move) render.Text {
	if w.Table != nil && w.Table.K() > 1 && !w.Grammar.IsTerminal(w.Slots[m.Top].Symbol) {
		return w.input(m.Token, w.Table.K())
	}
	return w.input(m.Token, 0)
}

func (w *traceWriter) action(i int) render.Text {
	g, m := w.Grammar, w.Moves[i]
	top, next := symbol(g, w.Slots[m.Top].Symbol), w.token(m.Token)
	if m.Top == 0 {
		top = w.options.bottom()
	}
	wrong := func(text string) render.Span { return render.Span{Text: text, Role: render.Error} }
	switch m.Kind {
	case parse.Expand:
		return production(g, m.Production)
	case parse.Guess:
		return append(render.Text{words("guess ")}, production(g, m.Production)...)
	case parse.Retreat:
		return append(render.Text{wrong("retreat"), words(" from ")}, production(g, m.Production)...)
	case parse.Match:
		return render.Text{words("match "), top}
	case parse.Shift:
		return render.Text{words("shift " + strconv.Itoa(w.Slots[m.Pushed].Row))}
	case parse.Reduce:
		return append(render.Text{words("reduce ")}, production(g, m.Production)...)
	case parse.Fail:
		return render.Text{wrong("fail"), words(": "), top, words(" is not "), next}
	case parse.Skip:
		return render.Text{wrong("error"), words(": skip "), next}
	case parse.Pop:
		return render.Text{wrong("error"), words(": pop "), top}
	case parse.Insert:
		if w.LR != nil {
			top = symbol(g, w.Slots[m.Pushed].Symbol)
		}
		return render.Text{wrong("error"), words(": insert "), top}
	case parse.Finish:
		return render.Text{words("end, with " + digits.Counted(len(w.Errors), "error"))}
	case parse.Reject:
		if w.Method == parse.Backtrack {
			return render.Text{wrong("reject"), words(": no guess is left")}
		}
		return render.Text{wrong("error"), words(": " + w.Errors[0].Message)}
	}
	return render.Text{words("accept")}
}

// Trace shows stack, input and action for each move.
func Trace(ctx context.Context, t *parse.Trace, o Options) (*render.Grid, error) {
	w := newTraceWriter(ctx, t, o)
	grid := &render.Grid{Kind: "trace", Title: w.title(), Columns: w.columns("action")}
	for i, m := range t.Moves {
		addRow(grid, w.stackCell(m.Top), cell(w.inputAt(m)...), cell(w.action(i)...))
		if w.meter.Err() != nil || o.enough(i) {
			break
		}
	}
	return grid, w.meter.Err()
}

// A TraceRow is one row of a trace, by names.
type TraceRow struct {
	Stack, Input []string // the top of the stack comes first
	Action       string
	States       []int // bottom-up, the state of each symbol of Stack
}

// TraceRows returns the rows of a trace as data.
func TraceRows(ctx context.Context, t *parse.Trace) ([]TraceRow, error) {
	w := newTraceWriter(ctx, t, Options{})
	var rows []TraceRow
	for i := 0; i < len(t.Moves) && w.meter.Err() == nil; i++ {
		row := TraceRow{Action: w.action(i).String()}
		hasBottom := w.showsBottom || t.LR != nil
		for slot := t.Moves[i].Top; slot > 0 || slot == 0 && hasBottom; slot = t.Slots[slot].Below {
			row.Stack = append(row.Stack, w.slotName(slot))
			if t.LR != nil {
				row.States = append(row.States, t.Slots[slot].Row)
			}
		}
		for token := t.Moves[i].Token; token < len(t.Input); token++ {
			row.Input = append(row.Input, t.Input[token].Name(t.Grammar))
		}
		rows = append(rows, row)
		w.meter.Spend(2 * (len(row.Stack) + len(row.Input)))
	}
	return rows, w.meter.Err()
}

// Tokens shows the tokens of a text.
func Tokens(tokens []parse.Token, o Options) *render.Grid {
	grid := &render.Grid{Kind: "tokens", Columns: headers("line", "column", "symbol", "text")}
	grid.Columns[0].Align, grid.Columns[1].Align = render.Right, render.Right
	for _, t := range shown(o, tokens) {
		addRow(grid, intCell(t.Line), intCell(t.Column),
			render.Lines(render.Terminal.As(t.Name)), plainCell(t.Text))
	}
	return grid
}
