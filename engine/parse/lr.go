package parse

import (
	"cmp"
	"context"
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/flat"
	"lookahead/engine/internal/itemset"
	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
	"lookahead/engine/lr"
	"lookahead/engine/tree"
)

// A shiftReduce is the driver of an LR table that has one action in each cell.
type shiftReduce struct {
	table *lr.Table
	// errorToken is the terminal of the productions that recovery obeys, or none.
	errorToken grammar.Symbol
}

func newShiftReduce(t *lr.Table) (*shiftReduce, error) {
	if err := t.Deterministic(); err != nil {
		return nil, err
	}
	return &shiftReduce{t, itemset.ErrorToken(t.Grammar())}, nil
}

func (d *shiftReduce) rules() *grammar.Grammar { return d.table.Grammar() }

// An lrRun is a stack on its way through an input.
type lrRun struct {
	*lrStack
	errorToken grammar.Symbol
	errors     *errorList
	// stuck is the length of the log when a parse without recovery met its error.
	stuck int32
	// quietUntil is the token before which errors go unreported, after an error production was used.
	quietUntil int
}

func (d *shiftReduce) newRun(ctx context.Context, in *input, meter *work.Meter) *lrRun {
	s := &lrStack{Machine: d.table.Machine(), in: in, meter: meter}
	s.log.Append(lrMove{kind: started, below: none})
	r := &lrRun{lrStack: s, errorToken: d.errorToken, errors: newErrorList(ctx)}
	r.reading = &reading[lrMark]{recognizer: r, in: in, meter: meter}
	return r
}

func (r *lrRun) view() stackView {
	return stackView{r.Items, r.With(r.Chosen), func() []int32 { return []int32{r.state()} }, func(x grammar.Symbol) grammar.Symbol { return x }}
}

func (r *lrRun) expected() []grammar.Symbol {
	return slices.DeleteFunc(expectedOf(r.view(), r.reading), func(t grammar.Symbol) bool { return t == r.errorToken })
}

func (r *lrRun) awaited() []grammar.Symbol { return awaitedOf(r.view(), r.reading) }

// run reads the whole input. It leaves a stack that holds only the start symbol.
func (r *lrRun) run(options Options) error {
	mend := r.stop
	if options.Recover {
		mend = r.recover
	}
	if !r.reading.readAll(r.errors, mend) {
		r.giveUp()
	}
	if options.Recover {
		r.skipTo(len(r.in.tokens) - 1)
	}
	return cmp.Or(r.meter.Err(), r.errors.meter.Err())
}

func (d *shiftReduce) parse(ctx context.Context, in *input, options Options) (outcome, error) {
	if err := in.readAll(ctx); err != nil {
		return outcome{}, err
	}
	r := d.newRun(ctx, in, work.NewMeter(ctx, limit.Nodes, "parsing"))
	if err := r.run(options); err != nil {
		return outcome{}, err
	}
	return outcome{tree: r.tree(), errors: r.errors.errors, moves: counted(int(r.shown())), unique: d.isExact()}, nil
}

// isExact reports whether the table has dropped no tree that precedence leaves.
func (d *shiftReduce) isExact() bool {
	kind := d.table.Kind()
	return d.table.OK() && (len(d.table.Machine().Rulings) == 0 || kind == lr.LR1 || kind == lr.Minimal)
}

func (d *shiftReduce) accepts(ctx context.Context, in *input) (bool, error) {
	if err := in.readAll(ctx); err != nil {
		return false, err
	}
	r := d.newRun(ctx, in, work.NewMeter(ctx, limit.Nodes, "parsing"))
	return r.reading.read(0, len(in.tokens)) == accepted, r.meter.Err()
}

// tree reads the log as a tree in post-order.
func (r *lrRun) tree() tree.Node {
	var b flat.PostOrder
	var next, read int32 // the next token that has no leaf yet, and the offset after the one before it
	skipTo := func(token int32) {
		for ; next < token; next++ {
			t := r.in.token(int(next))
			read = t.End
			b.Skip(flat.Node{Label: flat.NewLabel(flat.Skipped, int32(t.Symbol)+1), Start: t.Start, End: t.End})
		}
	}
	leaf := func(kind flat.Kind, value int32) {
		b.Leaf(flat.Node{Label: flat.NewLabel(kind, value), Start: r.in.token(int(next)).Start, End: read})
	}
	for _, stretch := range r.survivors() {
		for i := stretch[0]; i < stretch[1]; i++ {
			switch m := r.log.At(i); {
			case m.kind == shifted:
				skipTo(m.token)
				if t := r.in.token(int(next)); t.Start < t.End { // an End that is not written leaves the text where it was
					read = t.End
				}
				leaf(flat.Token, int32(r.States[m.state].Symbol))
				next++
			case m.kind == reduced && len(r.G.Productions()[m.production].Body) == 0:
				leaf(flat.Empty, m.production)
			case m.kind == reduced:
				b.Reduce(m.production, len(r.G.Productions()[m.production].Body))
			case m.kind == supposed:
				leaf(flat.Missing, int32(r.States[m.state].Symbol))
				skipTo(m.token) // the tokens of what was popped
			case m.kind == skipped:
				skipTo(m.token + 1)
			}
		}
	}
	return tree.New(r.G, r.in.text, b.Tree())
}

// survivors returns the stretches of the log whose nodes recovery has not popped.
func (r *lrRun) survivors() [][2]int32 {
	var stretches [][2]int32
	end := r.log.Len()
	for i := end - 1; i > 0 && len(r.errors.errors) > 0; i-- {
		if m := r.log.At(i); m.kind == popped {
			stretches = append(stretches, [2]int32{i + 1, end})
			end = m.below + 1
			i = end
		}
	}
	stretches = append(stretches, [2]int32{0, end})
	slices.Reverse(stretches)
	return stretches
}

// shown returns the length of the log up to where its trace ends.
func (r *lrRun) shown() int32 { return cmp.Or(r.stuck, r.log.Len()) }

var lrMoveKinds = [...]MoveKind{shifted: Shift, reduced: Reduce, supposed: Insert, skipped: Skip, popped: Pop}

func (d *shiftReduce) trace(ctx context.Context, result *Result, in *input, t *Trace) error {
	r := d.newRun(ctx, in, traceMeter(ctx))
	if err := r.run(result.options); err != nil {
		return err
	}
	if !r.meter.Spend(traceCost*int(r.shown()) + len(in.tokens)) {
		return r.meter.Err()
	}
	t.LR, t.Slots = d.table, []Slot{{Symbol: r.G.End(), Below: none}}
	top, next := 0, 0
	for i := 1; i < int(r.shown()); i++ {
		m := r.log.At(int32(i))
		move := Move{Kind: lrMoveKinds[m.kind], Top: top, Token: int(m.token), Production: none, Pushed: none}
		switch m.kind {
		case popped:
			top = t.Slots[top].Below
		case skipped:
			next++
		default:
			below := top
			if m.kind == reduced {
				move.Production = int(m.production)
				for range r.G.Productions()[m.production].Body {
					below = t.Slots[below].Below
				}
			} else if m.kind == shifted {
				next++
			}
			top, move.Pushed = len(t.Slots), len(t.Slots)
			t.Slots = append(t.Slots, Slot{Symbol: r.States[m.state].Symbol, Below: below, Row: int(m.state)})
		}
		t.Moves = append(t.Moves, move)
	}
	last := Move{Kind: Accept, Top: top, Token: next, Production: none, Pushed: none}
	if r.stuck > 0 {
		last.Kind = Reject
	} else if !result.OK() {
		last.Kind = Finish
	}
	t.Moves = append(t.Moves, last)
	return nil
}
