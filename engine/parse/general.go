package parse

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"sync"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/digraph"
	"lookahead/engine/internal/itemset"
	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
)

// A general is the driver that takes any grammar. It is an LR parser that
// follows every action of a conflict:
//
//	actions.go   the table, filled in as it is needed
//	plain.go     the usual loop on one stack, for as long as the input leaves no choice
//	probe.go     a look at the next few tokens, which settles most choices
//	verdicts.go  what earlier probes have found
//	stacks.go    Tomita's parser for the rest, which builds a forest (forest.go)
//	choose.go    which of several trees is the one to give
//	greedy.go    a top-down search for that tree, where the forest would be too large
type general struct {
	user *grammar.Grammar
	// items are those of the grammar that is run: the user's, or that with its operator rules expanded.
	items      *itemset.Items
	newSource  func() itemset.Source
	reductions []reduction
	toRules    terminalMap
	// userSets is nil if a table has precedence, which a top-down search knows nothing of.
	userSets func(context.Context) (*analysis.Sets, error)
	shapes   []shape // of the user's productions

	mu     sync.Mutex
	caches []*actionCache // those that no parse is using
}

// newGeneral returns the parser by an SLR table. The sets are those of the user's grammar, or of its expansion.
func newGeneral(p *Parser, sets *analysis.Sets) *general {
	outline := itemset.NewOutline(sets)
	d := newGeneralBy(p.g, outline.Items, func() itemset.Source { return outline.NewLazy() })
	d.userSets = p.Sets
	return d
}

// generalByRows returns the parser by some rows of a whole table.
func generalByRows(m *itemset.Machine, rows []itemset.Row) *general {
	return newGeneralBy(m.G, m.Items, func() itemset.Source { return m.With(rows) })
}

func newGeneralBy(user *grammar.Grammar, items *itemset.Items, newSource func() itemset.Source) *general {
	g := items.G
	d := &general{user: user, items: items, newSource: newSource, toRules: newTerminalMap(user, g), shapes: shapesOf(user),
		reductions: make([]reduction, len(g.Productions()))}
	for p, production := range g.Productions() {
		d.reductions[p] = reduction{length: int32(len(production.Body)), recorded: int32(p)}
		if g != user {
			d.reductions[p].recorded = none
			for _, a := range g.Origin().Back.Actions[p] {
				d.reductions[p].recorded = a.Arg
			}
		}
	}
	d.findRightRecursion()
	return d
}

// findRightRecursion marks each A → α B β where α is not empty, β can vanish, and B can end in A in its turn.
func (d *general) findRightRecursion() {
	g := d.items.G
	var endings []digraph.Edge
	for p, production := range g.Productions() {
		for i, x := range slices.Backward(production.Body) {
			if !g.IsTerminal(x) {
				endings = append(endings, digraph.Edge{From: production.Head, To: x, Production: int32(p), At: int32(i)})
			}
			if !d.items.Nullable(x) {
				break
			}
		}
	}
	graph := digraph.New(g.NumSymbols(), endings)
	for _, e := range endings {
		if e.At > 0 && graph.Component(e.From) == graph.Component(e.To) {
			d.reductions[e.Production].recurs = true
		}
	}
}

func (d *general) rules() *grammar.Grammar { return d.user }

// begin returns a run with a cache to itself. Its release gives that back.
func (d *general) begin(ctx context.Context, in *input) (*stacks, error) {
	// A hook may be slow, or may not answer alike twice, so its tokens are kept for later runs.
	if len(d.user.Lexicon().Scanners) > 0 {
		if err := in.readAll(ctx); err != nil {
			return nil, err
		}
	}
	s := spareStacks.Get().(*stacks)
	var err error
	if s.userTokens, err = in.readInto(ctx, s.userTokens); err != nil {
		return nil, err
	}
	d.mu.Lock()
	var cache *actionCache
	if n := len(d.caches); n > 0 {
		cache, d.caches = d.caches[n-1], d.caches[:n-1]
	}
	d.mu.Unlock()
	if cache == nil {
		cache = newActionCache(d.items, d.newSource(), slices.Clone(d.reductions))
	}
	cache.meter = work.NewMeter(ctx, limit.Cells, "parsing")
	s.open(ctx, d, cache, in)
	return s, nil
}

// spareStacks saves a parse the growing of its arrays, which together are larger than its tree.
var spareStacks = sync.Pool{New: func() any { return new(stacks) }}

// release keeps the cache for later parses, unless it has grown too large.
func (d *general) release(s *stacks) {
	if len(s.cache.overflow) < mostCells/16 && s.cache.meter.Err() == nil {
		d.mu.Lock()
		d.caches = append(d.caches, s.cache)
		d.mu.Unlock()
	}
	s.clear()
	spareStacks.Put(s)
}

func (d *general) parse(ctx context.Context, in *input, options Options) (outcome, error) {
	out, err := d.parseQuickly(ctx, in, true)
	if err != nil || out.moves != nil {
		return out, err
	}
	return d.parseCarefully(ctx, in, options)
}

func (d *general) accepts(ctx context.Context, in *input) (bool, error) {
	out, err := d.parseQuickly(ctx, in, false)
	return out.moves != nil, err
}

// The work for each token that is allowed to the first two ways of parseQuickly, in items.
const (
	usualWork  = 100
	greedyWork = 1000
	spareWork  = 20_000 // in all, so that a short input takes the first way
)

// parseQuickly gives nothing for an input that it rejects.
func (d *general) parseQuickly(ctx context.Context, in *input, wantsTree bool) (outcome, error) {
	readQuickly := func(s *stacks) int32 { return s.readQuickly(wantsTree) }
	if d.userSets == nil {
		return d.attempt(ctx, in, wantsTree, math.MaxInt32, readQuickly)
	}
	out, err := d.attempt(ctx, in, wantsTree, usualWork, readQuickly)
	if exceeded, ok := errors.AsType[*limit.Error](err); !ok || exceeded.Limit != limit.Items {
		return out, err
	}
	if out = d.parseGreedily(ctx, in, wantsTree); out.moves != nil {
		return out, nil
	}
	return d.attempt(ctx, in, wantsTree, math.MaxInt32, readQuickly)
}

// parseGreedily gives nothing if it fails, for whatever reason.
func (d *general) parseGreedily(ctx context.Context, in *input, wantsTree bool) outcome {
	sets, err := d.userSets(ctx)
	if err != nil {
		return outcome{}
	}
	out, _ := d.attempt(ctx, in, wantsTree, greedyWork, func(s *stacks) int32 {
		search := greedy{records: &s.records, sets: sets, tokens: s.userTokens, obeys: d.items.G != d.user}
		root := search.find()
		s.ambiguous, s.moves = true, int(search.calls.Len()) // there may be other trees
		return root
	})
	return out
}

// attempt parses with so much work for each token. Read returns the record of the root, or 0.
func (d *general) attempt(ctx context.Context, in *input, wantsTree bool, workPerToken int64, read func(*stacks) int32) (out outcome, err error) {
	s, err := d.begin(ctx, in)
	if err != nil {
		return out, err
	}
	defer d.release(s)
	s.meter.Lower(spareWork + workPerToken*int64(len(s.tokens)))
	root := read(s)
	if root == 0 || s.err() != nil {
		return out, s.err()
	}
	if wantsTree {
		if out.tree, err = s.tree(ctx, root); err != nil {
			return outcome{}, err
		}
	}
	out.moves, out.unique, out.ambiguous = counted(s.moves), !s.ambiguous, s.ambiguous
	return out, nil
}

// parseCarefully is for an input with errors. It keeps all its stacks, so that recovery can go back.
func (d *general) parseCarefully(ctx context.Context, in *input, options Options) (outcome, error) {
	if err := in.readAll(ctx); err != nil {
		return outcome{}, err
	}
	s, err := d.begin(ctx, in)
	if err != nil {
		return outcome{}, err
	}
	defer d.release(s)
	errors, through := s.reading.readWith(ctx, options)
	if !through {
		s.giveUp()
	}
	s.survey(s.root)
	if err := cmp.Or(errors.meter.Err(), s.err()); err != nil {
		return outcome{}, err
	}
	root, _, err := s.forest.tree(ctx, nil, options.Recover)
	return outcome{tree: root, errors: errors.errors, moves: counted(int(s.nodes.Len()))}, err
}

// allTrees returns the forest of an input, or nil if it has no more than one tree.
// If it is to be ordered, the first pack of each node is the best.
func (d *general) allTrees(ctx context.Context, in *input, knownAmbiguous, ordered bool) (*forest, error) {
	if !knownAmbiguous {
		out, err := d.parseQuickly(ctx, in, true)
		if !out.ambiguous {
			return nil, err
		}
	}
	s, err := d.begin(ctx, in)
	if err != nil {
		return nil, err
	}
	defer d.release(s)
	if s.reading.read(0, len(in.tokens)) != accepted {
		return nil, s.err()
	}
	if ordered {
		s.choose(s.root)
	} else {
		s.survey(s.root)
	}
	whole, err := s.forest, s.err()
	s.forest = forest{} // its arrays are no longer spare
	return &whole, err
}

func (d *general) trace(ctx context.Context, r *Result, in *input, t *Trace) error {
	return guessRight(ctx, r, in, t)
}

// A yaccFirst is the general parser of a yacc file. Bison's own choices come first.
type yaccFirst struct {
	*general
	bison *general
	exact bool // whether Bison has no choices to make
}

func (d yaccFirst) parse(ctx context.Context, in *input, options Options) (outcome, error) {
	out, err := d.bison.parseQuickly(ctx, in, true)
	if err != nil || out.moves != nil {
		out.unique = d.exact
		return out, err
	}
	return d.general.parse(ctx, in, options)
}
