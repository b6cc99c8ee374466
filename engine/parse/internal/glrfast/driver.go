// Package glrfast holds the speed-ups of the general parser in package glr. They give the same answers.
//
// The usual case is a sentence of which one tree is wanted. For that there are
//
//	array.go     an array for the stack, for as long as the input leaves no choice
//	graph.go     the way from there to the plain parser, and back
//	simulate.go  at a conflict, a look at the next few tokens, which mostly leaves one action
//	verdicts.go  a cache of what those looks have found
//	crowded.go   for very ambiguous input, dropping what the forest does not need
//	greedy.go    a top-down search for the best tree, where the forest would be too large
//
// Errors and whole forests are for the plain parser. It gets leo.go, which keeps right recursion linear.
package glrfast

import (
	"context"
	"errors"
	"math"
	"sync"

	"lookahead/engine/analysis"
	"lookahead/engine/lex"
	"lookahead/engine/limit"
	"lookahead/engine/parse/internal/forest"
	"lookahead/engine/parse/internal/glr"
	"lookahead/engine/parse/internal/record"
	"lookahead/engine/parse/internal/sink"
	"lookahead/engine/parse/internal/tokens"
)

// none stands for no node, production or call.
const none = -1

// A Driver runs the general parser, and keeps what one parse has learnt for the next.
// It is safe to share between goroutines.
type Driver struct {
	Rules *glr.Rules
	// userSets is for the greedy search. It is nil if the table has precedence, which that search cannot obey.
	userSets         func(context.Context) (*analysis.Sets, error)
	shapes           []record.Shape // of the user's productions
	isRightRecursive []bool         // by production: whether one reduction by it may set off any number

	mu   sync.Mutex
	idle []*learnt // what no parse is using
}

// learnt is the cells and the verdicts that parses have needed so far.
type learnt struct {
	table             *glr.Table
	forFirst, forLast verdicts
}

// New returns a driver. It may ask for the sets of the user's grammar, unless userSets is nil.
func New(rules *glr.Rules, userSets func(context.Context) (*analysis.Sets, error)) *Driver {
	return &Driver{
		Rules: rules, userSets: userSets,
		shapes: record.Shapes(rules.User), isRightRecursive: findRightRecursion(rules.Items),
	}
}

// A run is one run of the plain parser, with what the speed-ups add to it.
type run struct {
	glr.Parser
	driver    *Driver
	learnt    *learnt
	verdicts  *verdicts
	tokens    []lex.Token // with the terminals of the grammar that is run
	wantsTree bool
	moves     int
	// How many chains have been skipped, and how many packs have been added at forks, and dropped there.
	chains, forkPacks, dropped int
	leoMemo                    map[leoKey]glr.Top

	// These arrays are kept from one run to the next.
	array                 arrayStack
	userTokens, ownTokens []lex.Token
	simulation            simulation
	champions             *[mostChampions]champion
	path                  []entry
	leoKeys               []leoKey
	rows                  []glr.Row
	children              []forest.Ref
}

// spareRuns saves a parse the growing of its arrays, which together are larger than its tree.
var spareRuns = sync.Pool{New: func() any {
	s := new(run)
	s.Shortcut, s.Expand = s.skipChain, s.expandChain
	return s
}}

// begin returns a run that has a table to itself until release.
func (d *Driver) begin(ctx context.Context, in *tokens.Source) *run {
	s := spareRuns.Get().(*run)
	s.driver, s.learnt = d, d.takeLearnt()
	s.Open(ctx, s.learnt.table, in)
	s.PopFork, s.wantsTree, s.forkPacks = s.popFork, false, 0
	return s
}

func (d *Driver) takeLearnt() (l *learnt) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if len(d.idle) == 0 {
		return &learnt{table: d.Rules.NewTable()}
	}
	l, d.idle = d.idle[len(d.idle)-1], d.idle[:len(d.idle)-1]
	return l
}

// release ends a run, which lets go of all but its arrays.
func (d *Driver) release(s *run) {
	if s.Table.IsReusable() {
		d.mu.Lock()
		d.idle = append(d.idle, s.learnt)
		d.mu.Unlock()
	}
	s.Close()
	s.simulation.records.Open(nil, nil)
	s.Table, s.driver, s.learnt, s.verdicts, s.leoMemo = nil, nil, nil, nil, nil
	spareRuns.Put(s)
}

// Parse runs the plain parser, on an input that is no sentence.
func (d *Driver) Parse(ctx context.Context, in *tokens.Source, job sink.Job) (sink.Outcome, error) {
	s := d.begin(ctx, in)
	defer d.release(s)
	return s.Parse(ctx, job)
}

// Errors runs the plain parser up to the first error, and builds no tree.
func (d *Driver) Errors(ctx context.Context, in *tokens.Source) ([]sink.Error, error) {
	s := d.begin(ctx, in)
	defer d.release(s)
	return s.ReadAll(ctx, false)
}

// Forest returns all trees of a sentence. If ordered is set, the first pack of each node is the best.
// If it is not, the trees can be counted.
func (d *Driver) Forest(ctx context.Context, in *tokens.Source, ordered bool) (*forest.Forest, error) {
	s := d.begin(ctx, in)
	defer d.release(s)
	s.PopFork = nil
	s.readSharing()
	if err := s.Err(); err != nil {
		return nil, err
	}
	if ordered {
		s.Choose(s.Root)
	} else {
		s.Walk(s.Root)
	}
	whole, err := s.Forest, s.Err()
	whole.Best, whole.Expand = record.Log{}, nil
	s.Forest = forest.Forest{Expand: s.Expand} // the next run must not reuse its arrays
	return &whole, err
}

// A Goal is what ParseFast is to find.
type Goal uint8

// The goals.
const (
	verdictAlone Goal = iota
	FirstTree         // the best in the order of package record
	LastTree          // one from the other end of that order
)

// The work that ParseFast allows to each of its attempts, in the items of limit.Items.
const (
	usualWork  = 100    // for each token
	greedyWork = 1000   // for each token
	spareWork  = 20_000 // added to each, so that the first attempt is enough for a short input
)

// Accepts gives the verdict without a tree.
func (d *Driver) Accepts(ctx context.Context, in *tokens.Source) (bool, error) {
	out, err := d.ParseFast(ctx, in, verdictAlone)
	return out.Moves > 0, err
}

// ParseFast is the speed-up of Parse. It makes up to three attempts:
// GLR with linear work, the greedy search with linear work, and GLR with all that the limit allows.
func (d *Driver) ParseFast(ctx context.Context, in *tokens.Source, goal Goal) (sink.Outcome, error) {
	if d.userSets != nil {
		out, err := d.attempt(ctx, in, goal, usualWork, (*run).read)
		if exceeded, ok := errors.AsType[*limit.Error](err); !ok || exceeded.Limit != limit.Items {
			return out, err
		}
		if out, err := d.ParseGreedily(ctx, in, goal); out.Moves > 0 {
			return out, err
		}
	}
	return d.attempt(ctx, in, goal, math.MaxInt32, (*run).read)
}

// ParseGreedily is the second of those attempts.
func (d *Driver) ParseGreedily(ctx context.Context, in *tokens.Source, goal Goal) (sink.Outcome, error) {
	sets, err := d.userSets(ctx)
	if err != nil {
		return sink.Outcome{}, err
	}
	return d.attempt(ctx, in, goal, greedyWork, func(s *run) (root int32) {
		search := greedySearch{
			Log: &s.Best, g: in.Grammar, meter: s.Meter, sets: sets, tokens: s.userTokens, hasLevels: s.G != in.Grammar,
		}
		root = search.find()
		s.Ambiguous, s.moves = true, int(search.calls.Len()) // there may be other trees
		return root
	})
}

// attempt calls read with so much work for each token. That returns the record of the root, or record.None.
func (d *Driver) attempt(
	ctx context.Context, in *tokens.Source, goal Goal, workPerToken int64, read func(*run) int32,
) (out sink.Outcome, err error) {
	s := d.begin(ctx, in)
	defer d.release(s)
	if err := s.readTokens(ctx); err != nil {
		return out, err
	}
	s.array = arrayStack{entries: s.array.entries[:0], floors: s.array.floors[:0]}
	s.moves, s.wantsTree, s.verdicts = 0, goal != verdictAlone, &s.learnt.forFirst
	if goal == LastTree {
		s.Best.Reversed, s.verdicts = true, &s.learnt.forLast
	}
	s.Meter.Lower(spareWork + workPerToken*int64(len(s.tokens)))
	root := read(s)
	if root == record.None || s.Err() != nil {
		return out, s.Err()
	}
	if s.wantsTree {
		out.Tree, err = s.Best.Tree(ctx, root, d.shapes, in.Text, s.userTokens)
	}
	out.Moves, out.Unique = s.moves, !s.Ambiguous
	return out, err
}

// readTokens gets all tokens of the input, in the terminals of both grammars.
func (s *run) readTokens(ctx context.Context) (err error) {
	s.userTokens, err = s.In.ReadInto(ctx, s.userTokens)
	s.tokens = s.userTokens
	if fromUser := s.Table.FromUser; fromUser != nil {
		s.ownTokens = append(s.ownTokens[:0], s.userTokens...)
		for i, t := range s.ownTokens {
			s.ownTokens[i].Symbol = fromUser.Of(t.Symbol)
		}
		s.tokens = s.ownTokens
	}
	return err
}
