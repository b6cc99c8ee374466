package engine_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	"lookahead/engine"
	"lookahead/engine/analysis"
	"lookahead/engine/codegen"
	"lookahead/engine/exercise"
	"lookahead/engine/explain"
	"lookahead/engine/grammar"
	tg "lookahead/engine/internal/testgrammar"
	"lookahead/engine/language"
	"lookahead/engine/lex"
	"lookahead/engine/limit"
	"lookahead/engine/lr"
	"lookahead/engine/notation"
	"lookahead/engine/parse"
	"lookahead/engine/render"
	"lookahead/engine/table"
	"lookahead/engine/transform"
	"lookahead/engine/tree"
	"lookahead/engine/view"
)

// A countdown is a context that is cancelled once it has been polled so often. So the test needs no clock.
type countdown struct {
	context.Context
	cancel  context.CancelFunc
	allowed int64
	polls   atomic.Int64
}

func cancelledAfter(t *testing.T, polls int64) *countdown {
	ctx, cancel := context.WithCancel(t.Context())
	return &countdown{Context: ctx, cancel: cancel, allowed: polls}
}

func (c *countdown) Err() error {
	c.poll()
	return c.Context.Err()
}

func (c *countdown) Done() <-chan struct{} {
	c.poll()
	return c.Context.Done()
}

func (c *countdown) poll() {
	if c.polls.Add(1) > c.allowed {
		c.cancel()
	}
}

// Each call is cancelled before it begins, and at several points of its work. It must report that, and
// not carry on. Its work is large enough that it has to poll on the way, and not only at its start and end.
func TestEveryLongCallStopsWhenCancelled(t *testing.T) {
	const fewestPolls, mostPollsToStop = 3, 50
	for _, c := range longCalls(1) {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			whole := cancelledAfter(t, 1<<62)
			if err := c.run(whole); err != nil || whole.polls.Load() < fewestPolls {
				t.Fatalf("with time to finish, it polls %d times and gives %v", whole.polls.Load(), err)
			}
			all := whole.polls.Load()
			for _, allowed := range slices.Compact([]int64{0, 1, all / 2, all - 1}) {
				ctx := cancelledAfter(t, allowed)
				err := c.run(ctx)
				late := ctx.polls.Load() - allowed
				if (late > 0 || allowed == 0) && !errors.Is(err, context.Canceled) || late > mostPollsToStop {
					t.Errorf("cancelled at poll %d of %d, it polls %d more and gives %v", allowed, all, late, err)
				}
			}
		})
	}
}

// A longCall is a call with its arguments. It makes afresh whatever would keep its result.
type longCall struct {
	name string
	run  func(context.Context) error
}

// longCalls lists the engine's calls that take a context. The scale multiplies the sizes of their arguments.
func longCalls(scale int) []longCall {
	return slices.Concat(readingCalls(scale), tableCalls(scale), transformCalls(scale), parsingCalls(scale),
		treeCalls(scale), searchCalls(scale), explainingCalls(scale), showingCalls(scale))
}

// untimed is for making the arguments.
var untimed = context.Background()

func errorOf[T any](_ T, err error) error { return err }

func errorOf2[T, U any](_ T, _ U, err error) error { return err }

func lastError[T any](values iter.Seq2[T, error], most int) error {
	for _, err := range values {
		most--
		if err != nil || most == 0 {
			return err
		}
	}
	return nil
}

// lines returns the format for each i below n, with i as its argument 1 and i+1 as its argument 2.
func lines(n int, format string) string {
	var b strings.Builder
	for i := range n {
		fmt.Fprintf(&b, format+"\n", strconv.Itoa(i), strconv.Itoa(i+1))
	}
	return b.String()
}

// chain returns a grammar of n rules of one shape, each of which may use the next.
func chain(n int, format string) *grammar.Grammar {
	return tg.Read(lines(n, format) + fmt.Sprintf("A%d -> z", n))
}

func setsOf(g *grammar.Grammar) *analysis.Sets { return must(analysis.New(untimed, g)) }

func llTable(g *grammar.Grammar, options table.Options) *table.Table {
	return must(table.New(untimed, setsOf(g), options))
}

func textGrammar(text string) *grammar.Grammar {
	return must(notation.Read(untimed, text, notation.Options{}))
}

const (
	llRule      = "A%[1]s -> a A%[2]s b | c"
	levelRule   = "A%[1]s -> A%[1]s o%[1]s A%[2]s | A%[2]s"
	prefixRule  = "A%[1]s -> a A%[2]s b | a A%[2]s c | d"
	sums        = "E -> E + T | T ;; T -> ( E ) | n"
	llSums      = "E -> T R ;; R -> + T R | ε ;; T -> ( E ) | n"
	ambiguous   = "E -> E + E | E * E | n"
	palindromes = "S -> a S a | b S b | ε"
	nested      = `S -> T S | ε` + "\n" + `%fragment F /\{((?&F)|[^{}])*\}/` + "\n" + `%token T /(?&F)/`
)

func sum(n int) string { return strings.Repeat("( n + n ) + ", n) + "n" }

func readingCalls(scale int) (calls []longCall) {
	n := 2500 * scale
	for name, text := range map[notation.Notation]string{
		notation.Plain: lines(n, llRule),
		notation.EBNF:  lines(n, `A%[1]s = { "a" A%[2]s } [ "b" ] ;`),
		notation.ABNF:  lines(n, `r%[1]s = *( "a" r%[2]s ) / DIGIT`) + fmt.Sprintf("r%d = ALPHA", n),
		notation.Yacc:  "%%\n" + lines(n, "r%[1]s : 'a' r%[2]s {} 'b' | ;"),
		notation.ANTLR: "grammar G;\n" + lines(n, "r%[1]s : ('a' r%[2]s)* | 'b' ;") + fmt.Sprintf("r%d : 'z' ;", n),
		notation.JSON:  notation.Write(chain(n, llRule), notation.Style{Notation: notation.JSON}),
		notation.JFLAP: "<structure><type>grammar</type>" +
			lines(n, "<production><left>S</left><right>a%[1]sS</right></production>") + "</structure>",
	} {
		calls = append(calls, longCall{"notation.Read " + string(name), func(ctx context.Context) error {
			return errorOf(notation.Read(ctx, text, notation.Options{Notation: name}))
		}})
	}
	slices.SortFunc(calls, func(a, b longCall) int { return strings.Compare(a.name, b.name) })
	counting, nesting := textGrammar("S -> T \n %token T /[ab]*a[ab]{11}/"), textGrammar(nested)
	return append(calls, []longCall{
		{"engine.Compile", func(ctx context.Context) error { return errorOf(engine.Compile(ctx, lines(n, llRule))) }},
		{"lex.New", func(ctx context.Context) error { return errorOf(lex.New(ctx, counting)) }},
		{"Lexer.ScanContext", func(ctx context.Context) error {
			stream, tokens := must(lex.New(untimed, nesting)).ScanContext(ctx, strings.Repeat("{", n)), [2]lex.Token{}
			stream.Read(tokens[:])
			return ctx.Err()
		}},
		{"exercise.Grammar", func(ctx context.Context) error {
			options := exercise.Options{Nonterminals: 5, Is: []exercise.Class{"lalr"}, IsNot: []exercise.Class{"slr"}}
			return errorOf(exercise.Grammar(ctx, options))
		}},
	}...)
}

func tableCalls(scale int) (calls []longCall) {
	long, levels := chain(3000*scale, llRule), chain(60*scale, levelRule)
	longSets, levelSets, wide := setsOf(long), setsOf(levels), setsOf(chain(12*scale, "A%[1]s -> a%[1]s A0 | A%[2]s"))
	deep := setsOf(chain(200*scale, "A%[1]s -> a a a b A%[2]s | a a a c"))
	longTable, wideTable := llTable(long, table.Options{}), llTable(wide.Grammar(), table.Options{K: 3})
	for _, kind := range []lr.Kind{lr.LR0, lr.SLR, lr.LALR, lr.LR1, lr.Minimal} {
		calls = append(calls, longCall{"lr.New " + string(kind), func(ctx context.Context) error {
			return errorOf(lr.New(ctx, levels, lr.Options{Kind: kind}))
		}})
	}
	return append(calls, []longCall{
		{"analysis.New", func(ctx context.Context) error { return errorOf(analysis.New(ctx, long)) }},
		{"Sets.Passes", func(ctx context.Context) error { return errorOf2(levelSets.Passes(ctx)) }},
		{"Sets.Constraints", func(ctx context.Context) error { return errorOf(longSets.Constraints(ctx)) }},
		{"Lookaheads.First", func(ctx context.Context) error {
			ahead := wide.Lookaheads(ctx)
			ahead.First(3, wide.Grammar().Start())
			return ahead.Err()
		}},
		{"table.New", func(ctx context.Context) error { return errorOf(table.New(ctx, longSets, table.Options{})) }},
		{"table.New k", func(ctx context.Context) error { return errorOf(table.New(ctx, deep, table.Options{K: 4})) }},
		{"Table.Contents", func(ctx context.Context) error { return errorOf(wideTable.Contents(ctx, false)) }},
		{"codegen.Go", func(ctx context.Context) error {
			return errorOf(codegen.Go(ctx, longTable, codegen.GoOptions{}))
		}},
		{"codegen.Pseudo", func(ctx context.Context) error { return errorOf(codegen.Pseudo(ctx, longTable)) }},
	}...)
}

func transformCalls(scale int) (calls []longCall) {
	n := 1000 * scale
	levels, prefixes := chain(n, levelRule), chain(n, prefixRule)
	vanishing := chain(n, "A%[1]s -> a A%[2]s A%[2]s b | ε")
	inline := func(ctx context.Context, g *grammar.Grammar) (*grammar.Grammar, error) {
		return transform.Inline(ctx, g, grammar.Symbol(g.NumSymbols()-1))
	}
	forParsing := func(ctx context.Context, g *grammar.Grammar) (*grammar.Grammar, error) {
		return nil, errorOf2(transform.ForParsing(ctx, g))
	}
	for _, c := range []struct {
		name    string
		rewrite func(context.Context, *grammar.Grammar) (*grammar.Grammar, error)
		g       *grammar.Grammar
	}{
		{"RemoveLeftRecursion", transform.RemoveLeftRecursion, levels},
		{"LeftCorner", transform.LeftCorner, chain(40*scale, "A%[1]s -> A%[2]s a A%[1]s | A0 b | c")},
		{"LeftFactor", transform.LeftFactor, prefixes},
		{"RemoveEpsilon", transform.RemoveEpsilon, vanishing},
		{"RemoveUnits", transform.RemoveUnits, chain(100*scale, levelRule)},
		{"RemoveUseless", transform.RemoveUseless, chain(5*n, "A%[1]s -> a A%[2]s | U ;; U -> U u%[1]s")},
		{"ToCNF", transform.ToCNF, vanishing},
		{"Inline", inline, tg.Read("S -> z\n" + lines(n, "S -> a%[1]s A A") + "A -> a | b")},
		{"ExpandPrecedence", transform.ExpandPrecedence, operators(20 * scale)},
		{"ToLL1", transform.ToLL1, prefixes},
		{"Mend", transform.Mend, chain(30*scale, "A%[1]s -> a A%[1]s a | b A%[1]s b | A%[2]s")},
		{"ForParsing", forParsing, prefixes},
	} {
		calls = append(calls, longCall{"transform." + c.name, func(ctx context.Context) error {
			return errorOf(c.rewrite(ctx, c.g))
		}})
	}
	return calls
}

// operators returns a grammar of n operators that do not associate.
func operators(n int) *grammar.Grammar {
	return tg.Read(lines(n, "%%nonassoc o%[1]s") + lines(n, "E -> E o%[1]s E") + "E -> n")
}

func parsingCalls(scale int) (calls []longCall) {
	long, tangle := sum(4000*scale), strings.Repeat("n + n * ", 25*scale)+"n"
	broken := strings.Repeat("( n n ) + ", 1000*scale) + "n"
	for _, c := range []struct {
		name    string
		g       *grammar.Grammar
		text    string
		options parse.Options
	}{
		{"ll", tg.Read(llSums), long, parse.Options{Method: parse.LL}},
		{"ll, rewritten", tg.Read(sums), long, parse.Options{Method: parse.LL}},
		{"ll, rejected", tg.Read(llSums), long + " )", parse.Options{Method: parse.LL}},
		{"ll, recovering", tg.Read(llSums), broken, parse.Options{Method: parse.LL, Recover: true}},
		{"lr", tg.Read(sums), long, parse.Options{Method: parse.LR}},
		{"lr, recovering", tg.Read(sums), broken, parse.Options{Method: parse.LR, Recover: true}},
		{"general", tg.Read(sums), long, parse.Options{Method: parse.General}},
		{"general, recovering", tg.Read(sums), broken, parse.Options{Method: parse.General, Recover: true}},
		{"backtrack", tg.Read(llSums), long, parse.Options{Method: parse.Backtrack}},
		{"ambiguous", tg.Read(ambiguous), tangle, parse.Options{}},
		{"ambiguous, rejected", tg.Read(ambiguous), tangle + " +", parse.Options{}},
		{"ambiguous, S S", tg.Read("S -> S S | a"), strings.Repeat("a ", 60*scale), parse.Options{}},
		{"precedence, rejected", tg.Read("%left + ;; E -> E + E | ( E ) | n"), long + " )", parse.Options{}},
		{"palindromes", tg.Read(palindromes), strings.Repeat("a ", 200*scale), parse.Options{}},
		{"nested tokens", textGrammar(nested), strings.Repeat("{", 5000*scale), parse.Options{}},
	} {
		calls = append(calls, longCall{"Parse " + c.name, func(ctx context.Context) error {
			parser := parse.New(c.g)
			must(parser.Parse(untimed, parse.Text(""), c.options)) // so that the polls are those of the parse itself
			return errorOf(parser.Parse(ctx, parse.Text(c.text), c.options))
		}})
	}
	levels := chain(100*scale, levelRule)
	tangled := func() *parse.Result {
		return must(parse.New(tg.Read(ambiguous)).Parse(untimed, parse.Text(tangle), parse.Options{}))
	}
	return append(calls, []longCall{
		{"Parser.Method", func(ctx context.Context) error { return errorOf(parse.New(levels).Method(ctx)) }},
		{"Parser.Tokens", func(ctx context.Context) error {
			return errorOf(parse.New(tg.Read(sums)).Tokens(ctx, long))
		}},
		{"Parser.Accepts", func(ctx context.Context) error {
			return errorOf(parse.New(tg.Read(llSums)).Accepts(ctx, parse.Text(long)))
		}},
		{"Parser.Accepts ambiguous", func(ctx context.Context) error {
			return errorOf(parse.New(tg.Read(ambiguous)).Accepts(ctx, parse.Text(tangle)))
		}},
		{"Result.Count", func(ctx context.Context) error { return errorOf(tangled().Count(ctx)) }},
		{"Result.Ambiguity", func(ctx context.Context) error { return errorOf(tangled().Ambiguity(ctx)) }},
		{"Result.Trees", func(ctx context.Context) error { return lastError(tangled().Trees(ctx), 100) }},
		{"Result.Moves", func(ctx context.Context) error { return errorOf(parsedSum(2000 * scale).Moves(ctx)) }},
		{"Result.Trace", func(ctx context.Context) error { return errorOf(parsedSum(2000 * scale).Trace(ctx)) }},
		{"Grammar.Parse", func(ctx context.Context) error {
			return errorOf(engine.New(tg.Read(sums)).Parse(ctx, long))
		}},
		{"Grammar.Parse ambiguous", func(ctx context.Context) error {
			_, err := engine.New(tg.Read(ambiguous)).Parse(ctx, tangle)
			if _, isAmbiguous := errors.AsType[*engine.AmbiguityError](err); isAmbiguous {
				return nil
			}
			return err
		}},
	}...)
}

func parsedSum(n int) *parse.Result {
	return must(parse.New(tg.Read(llSums)).Parse(untimed, parse.Text(sum(n)), parse.Options{}))
}

func treeOf(g *grammar.Grammar, text string) tree.Node {
	return must(parse.New(g).Parse(untimed, parse.Text(text), parse.Options{})).Tree
}

func treeCalls(scale int) []longCall {
	rewritten := treeOf(must(transform.RemoveLeftRecursion(untimed, tg.Read(sums))), sum(3000*scale))
	derivation := must(treeOf(tg.Read(sums), sum(30*scale)).Derivation(tree.Leftmost))
	return []longCall{
		{"Node.Original", func(ctx context.Context) error { return errorOf(rewritten.Original(ctx)) }},
		{"Node.AST", func(ctx context.Context) error { return errorOf(rewritten.AST(ctx, tree.ASTOptions{})) }},
		{"Derivation.Forms", func(ctx context.Context) error { return errorOf(derivation.Forms(ctx)) }},
	}
}

// searching bounds the searches that go on until they reach their limit.
func searching(ctx context.Context, scale int) context.Context {
	return limit.Search.Set(ctx, 100_000*scale)
}

func searchCalls(scale int) []longCall {
	mirror, other := tg.Read(palindromes), tg.Read("S -> a T | b S b | ε ;; T -> S a")
	prefixes := llTable(chain(2000*scale, prefixRule), table.Options{})
	danglingElse := tg.Read("S -> if S X | ( S ) | [ S ] | a ;; X -> else S | ε")
	resolved := llTable(danglingElse, table.Options{Resolve: table.First})
	long := language.RandomOptions{Count: 1, Length: 101 * scale}
	tangle := must(language.Random(untimed, tg.Read(ambiguous), long))[0]
	return []longCall{
		{"language.Sentences", func(ctx context.Context) error {
			return lastError(language.Sentences(ctx, mirror, -1), 500*scale)
		}},
		{"language.Sentences with precedence", func(ctx context.Context) error {
			return lastError(language.Sentences(ctx, operators(8), -1), 500*scale)
		}},
		{"language.Random", func(ctx context.Context) error {
			return errorOf(language.Random(ctx, mirror, language.RandomOptions{Count: 1000 * scale}))
		}},
		{"language.Random with precedence", func(ctx context.Context) error {
			return errorOf(language.Random(ctx, operators(8), language.RandomOptions{Count: 200 * scale}))
		}},
		{"language.Compare", func(ctx context.Context) error {
			return errorOf(language.Compare(searching(ctx, scale), mirror, other, -1))
		}},
		{"language.Lost", func(ctx context.Context) error {
			return errorOf(language.Lost(searching(ctx, scale), resolved, -1))
		}},
		{"language.TwoTrees", func(ctx context.Context) error {
			return errorOf(language.TwoTrees(ctx, parse.New(tg.Read(ambiguous)), tangle))
		}},
		{"language.NewAmbiguitySearch", func(ctx context.Context) error {
			return errorOf(language.NewAmbiguitySearch(ctx, parse.New(prefixes.Grammar())))
		}},
		{"AmbiguitySearch.Find", func(ctx context.Context) error {
			search := must(language.NewAmbiguitySearch(untimed, parse.New(mirror)))
			return errorOf(search.Find(searching(ctx, scale), -1))
		}},
		{"Examples.For", func(ctx context.Context) error {
			return errorOf(language.NewExamples(prefixes.Sets()).For(ctx, prefixes.Conflicts()[0]))
		}},
	}
}

func explainingCalls(scale int) (calls []longCall) {
	g := tg.Read(palindromes + "\n" + lines(scale-1, "S -> c%[1]s S c%[1]s"))
	topDown, leftRecursive := llTable(g, table.Options{}), llTable(chain(60*scale, levelRule), table.Options{})
	bottomUp := must(lr.New(untimed, g, lr.Options{}))
	resolved := must(lr.New(untimed, tg.Read("S -> if S | if S else S | ( S ) | a"), lr.Options{Resolve: lr.First}))
	many := must(lr.New(untimed, tg.Read(lines(12*scale, "E -> E o%[1]s E")+"E -> n"), lr.Options{}))
	var o view.Options
	for _, c := range []longCall{
		{"explain.Ambiguity", func(ctx context.Context) error {
			return errorOf2(explain.Ambiguity(ctx, parse.New(g), -1))
		}},
		{"explain.LeastK", func(ctx context.Context) error {
			return errorOf2(explain.LeastK(ctx, parse.New(g), 4, false))
		}},
		{"explain.Classify", func(ctx context.Context) error { return errorOf(explain.Classify(ctx, parse.New(g))) }},
		{"Explainer.Advise", func(ctx context.Context) error {
			e := explain.New(topDown)
			return errorOf(e.Advise(ctx, e.Groups()[0]))
		}},
		{"Explainer.Mended", func(ctx context.Context) error { return errorOf2(explain.New(topDown).Mended(ctx)) }},
		{"Explainer.BottomUp", func(ctx context.Context) error {
			return errorOf2(explain.New(leftRecursive).BottomUp(ctx))
		}},
		{"LRExplainer.Advise", func(ctx context.Context) error {
			return errorOf(explain.NewLR(bottomUp).Advise(ctx, 0))
		}},
		{"LRExplainer.Cause", func(ctx context.Context) error {
			return errorOf2(explain.NewLR(bottomUp).Cause(ctx, 0))
		}},
		{"LRExplainer.Groups", func(ctx context.Context) error { return errorOf(explain.NewLR(many).Groups(ctx)) }},
		{"LRExplainer.Lost", func(ctx context.Context) error { return errorOf(explain.NewLR(resolved).Lost(ctx, -1)) }},
		{"view.Check", func(ctx context.Context) error { return errorOf(view.Check(ctx, explain.New(topDown), o)) }},
		{"view.CheckJSON", func(ctx context.Context) error {
			return errorOf(view.CheckJSON(ctx, explain.New(topDown), o))
		}},
		{"view.CheckLR", func(ctx context.Context) error { return errorOf(view.CheckLR(ctx, explain.NewLR(many), o)) }},
	} {
		calls = append(calls, longCall{c.name, func(ctx context.Context) error { return c.run(searching(ctx, scale)) }})
	}
	return calls
}

func firstFrame(ctx context.Context) func(*render.Reel, error) error {
	return func(reel *render.Reel, err error) error {
		if err != nil {
			return err
		}
		return errorOf(reel.Frame(ctx, 0))
	}
}

func showingCalls(scale int) (calls []longCall) {
	long, levels := llTable(chain(2000*scale, llRule), table.Options{}), chain(60*scale, levelRule)
	bottomUp, sets := must(lr.New(untimed, levels, lr.Options{})), setsOf(levels)
	result := parsedSum(40 * scale)
	trace, derivation := must(result.Trace(untimed)), must(result.Tree.Derivation(tree.Leftmost))
	o, allStates := view.Options{All: true}, make([]int, bottomUp.NumStates())
	for i := range allStates {
		allStates[i] = i
	}
	large := view.Tree(treeOf(tg.Read(llSums), sum(1000*scale)), o)
	picture := view.Tree(treeOf(tg.Read(llSums), sum(4)), o)
	grid, wide := must(view.Table(untimed, long, o)), tg.Read(lines(2000*scale, "S -> a%[1]s"))
	railroad := must(view.Railroad(untimed, wide, []grammar.Symbol{wide.Start()}))
	manyFrames := func(ctx context.Context) context.Context { return limit.Frames.Set(ctx, 1<<30) }
	frames := must(view.Frames(untimed, must(parsedSum(3).Trace(untimed)), false, o))
	for _, c := range []struct {
		name    string
		shown   render.View
		formats []render.Format
	}{
		{"a large tree", large, []render.Format{"text", "json", "sexpr", "dot"}},
		{"a tree", picture, []render.Format{"html", "svg", "png", "pdf", "latex"}},
		{"a railroad", railroad, []render.Format{"text"}},
		{"a grid", grid, []render.Format{"text", "markdown", "csv", "html", "json"}},
	} {
		for _, format := range c.formats {
			name := fmt.Sprint("render.Write ", c.name, " as ", format)
			calls = append(calls, longCall{name, func(ctx context.Context) error {
				return errorOf(render.Write(ctx, io.Discard, c.shown, format, render.Options{}))
			}})
		}
	}
	return append(calls, []longCall{
		{"view.Sets", func(ctx context.Context) error { return errorOf(view.Sets(ctx, sets, 2, o)) }},
		{"view.Predicts", func(ctx context.Context) error { return errorOf(view.Predicts(ctx, sets, 2, o)) }},
		{"view.Passes", func(ctx context.Context) error { return errorOf(view.Passes(ctx, sets, o)) }},
		{"view.Diagnosis", func(ctx context.Context) error {
			return errorOf(view.Diagnosis(ctx, analysis.NewStructure(chain(40*scale, levelRule)), o))
		}},
		{"view.Table", func(ctx context.Context) error { return errorOf(view.Table(ctx, long, o)) }},
		{"view.Railroad", func(ctx context.Context) error {
			g := long.Grammar()
			return errorOf(view.Railroad(limit.Picture.Set(ctx, 1<<30), g, slices.Collect(g.Nonterminals())))
		}},
		{"view.LRTable", func(ctx context.Context) error { return errorOf(view.LRTable(ctx, bottomUp, o)) }},
		{"view.ItemSets", func(ctx context.Context) error {
			return errorOf(view.ItemSets(ctx, bottomUp, allStates, o))
		}},
		{"view.Automaton", func(ctx context.Context) error { return errorOf(view.Automaton(ctx, bottomUp, -1, o)) }},
		{"view.Frames", func(ctx context.Context) error {
			shown, err := view.Frames(manyFrames(ctx), trace, false, o)
			if err != nil {
				return err
			}
			return errorOf(render.Render(manyFrames(ctx), shown, render.JSON, render.Options{}))
		}},
		{"render.NewReel", func(ctx context.Context) error {
			return firstFrame(ctx)(render.NewReel(ctx, frames, render.SVG, render.Options{Slide: true}))
		}},
		{"render.NewSlides", func(ctx context.Context) error {
			return firstFrame(ctx)(render.NewSlides(ctx, picture, render.SVG, render.Options{Slide: true}))
		}},
		{"view.Trace", func(ctx context.Context) error { return errorOf(view.Trace(ctx, trace, o)) }},
		{"view.PDARun", func(ctx context.Context) error { return errorOf(view.PDARun(ctx, trace, o)) }},
		{"view.Derivation", func(ctx context.Context) error { return errorOf(view.Derivation(ctx, derivation, o)) }},
	}...)
}
