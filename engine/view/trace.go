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
	most     int // symbols of a stack or an input, if positive
	// A grammar with an explicit $ has no need of another at the bottom of the stack.
	showsBottom, showsEnd bool
}

func newTraceWriter(ctx context.Context, t *parse.Trace, o Options) *traceWriter {
	return &traceWriter{Trace: t, topRight: o.TopRight || t.LR != nil && !o.TopLeft, most: o.Most, showsBottom: !t.Grammar.UsesEnd(), showsEnd: true,
		meter: work.NewMeter(ctx, limit.Trace, "writing out the trace")}
}

// title warns where the moves are not what a reader would take them for.
func (w *traceWriter) title() string {
	switch {
	case w.Rewritten:
		return "By the grammar rewritten to LL(1)"
	case w.Method == parse.General:
		return "By a parser that always guesses right"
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
	columns[1].Align, columns[1].Cut = render.Right, render.CutEnd
	return columns
}

// row joins the spans by spaces. It takes them from next until that reports false.
func (w *traceWriter) row(next func() (render.Span, bool)) render.Text {
	var text render.Text
	for span, ok := next(); ok && w.meter.Spend(2); span, ok = next() {
		if w.most > 0 && len(text) > 2*w.most {
			return append(text, muted("…"))
		}
		text = append(text, span, space)
	}
	if text == nil {
		return render.Text{epsilon}
	}
	return text[:len(text)-1]
}

// slotName returns the symbol in a slot, which for a nonterminal with several rows names the row.
func (w *traceWriter) slotName(i int) render.Span {
	slot := w.Slots[i]
	span := symbol(w.Grammar, slot.Symbol)
	if w.Table != nil && !w.Grammar.IsTerminal(slot.Symbol) {
		span.Text = w.Table.RowName(slot.Row)
	}
	return span
}

// stack writes the symbols, and bottom-up the states between them, as in 0 E 1 + 6.
func (w *traceWriter) stack(top int) render.Text {
	showsBottom, isState := w.showsBottom && w.LR == nil, false
	text := w.row(func() (render.Span, bool) {
		isState = w.LR != nil && !isState
		switch slot := top; {
		case isState:
			return stateSpan(w.Slots[slot].Row), true
		case slot < 0 || slot == 0 && !showsBottom:
			return render.Span{}, false
		default:
			top = w.Slots[slot].Below
			return w.slotName(slot), true
		}
	})
	if w.topRight {
		slices.Reverse(text)
	}
	return text
}

func (w *traceWriter) token(i int) render.Span {
	t := w.Input[min(i, len(w.Input)-1)]
	if t.Symbol == lex.Unknown {
		return render.Span{Text: t.Text, Role: render.Error}
	}
	return symbol(w.Grammar, t.Symbol)
}

func (w *traceWriter) input(from int) render.Text {
	return w.row(func() (render.Span, bool) {
		from++
		return w.token(from - 1), from < len(w.Input) || from == len(w.Input) && w.showsEnd
	})
}

func (w *traceWriter) action(i int) render.Text {
	g, m := w.Grammar, w.Moves[i]
	top, next := symbol(g, w.Slots[m.Top].Symbol), w.token(m.Token)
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
		grid.Rows = append(grid.Rows, []render.Cell{cell(w.stack(m.Top)...), cell(w.input(m.Token)...), cell(w.action(i)...)})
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
		for slot := t.Moves[i].Top; slot > 0 || slot == 0 && (w.showsBottom || t.LR != nil); slot = t.Slots[slot].Below {
			row.Stack = append(row.Stack, w.slotName(slot).Text)
			if t.LR != nil {
				row.States = append(row.States, t.Slots[slot].Row)
			}
		}
		for token := t.Moves[i].Token; token < len(t.Input); token++ {
			row.Input = append(row.Input, w.token(token).Text)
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
	for i, t := range tokens {
		grid.Rows = append(grid.Rows, []render.Cell{render.Number(float64(t.Line)), render.Number(float64(t.Column)),
			render.Lines(render.Terminal.As(t.Name)), cell(words(t.Text))})
		if o.enough(i) {
			break
		}
	}
	return grid
}
