// Bench measures Lookahead against its peers and its targets. It is not for outside programs.
//
// From the root of the repository:
//
//	go run -C cmd/bench .                    every row
//	go run -C cmd/bench . -only parse,lua    some rows
//	go run -C cmd/bench . -sql /path/to/sql.grammar -yacc /path/to/folder
//	go run -C cmd/bench . -only corpus -corpus /path/to/grammars-v4 -antlr /path/to/complete.jar
//
// Every figure is a comparison within one run; see stopwatch for the method.
// A missed target is printed as such. The status is 1 only if a row could not
// be measured, as when a contestant gives a wrong answer.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"runtime"
	"runtime/pprof"
	"slices"
	"strings"
	"time"
)

// A row is one line of the table of targets.
type row struct {
	name, title string
	run         func(*bench) error
}

var rows = []row{
	{"accepts", "recognising JSON", acceptsRow},
	{"parse", "parsing JSON, each contestant building its tree", parseRow},
	{"lua", "the same from Lua", luaRow},
	{"mapped", "a left-recursive expression grammar, with its own tree", mappedRow},
	{"general", "the general parser", generalRow},
	{"ambiguous", "very ambiguous input, against the first release", ambiguousRow},
	{"lua-source", "a megabyte of Lua, with the full tree", luaSourceRow},
	{"corpus", "the grammars of antlr/grammars-v4, against ANTLR's interpreter", corpusRow},
	{"sql", "sets and LL(1) table of PostgreSQL's grammar", sqlRow},
	{"yacc", "three real yacc files, against Bison's figures", yaccRow},
	{"lr", "LR tables of PostgreSQL's grammar", lrRow},
	{"explain", "explaining every conflict of a real grammar", explainRow},
	{"scale-input", "ten times the input", scaleInputRow},
	{"scale-grammar", "ten times the grammar: chains of 10,000 and 100,000 nonterminals", scaleGrammarRow},
	{"start", "starting the program", startRow},
	{"map", "ll.map on two cores", mapRow},
}

// A bench is what the rows share.
type bench struct {
	ctx context.Context
	stopwatch
	report
	paths
	document string // the JSON input
	scratch  string // a folder that lasts as long as the run
}

// paths lead to the inputs that are other people's work.
type paths struct{ sqlPath, yaccFolder, luaFolder, corpusFolder, antlrJar string }

// A skip is the reason why a row cannot run on this machine.
type skip string

func (s skip) Error() string { return string(s) }

func main() {
	only := flag.String("only", "", "run only these `rows`, set apart by commas: "+rowNames())
	rounds := flag.Int("rounds", 7, "the `number` of samples of each contestant")
	busy := flag.Bool("busy", false, "for a machine with other work: run on one thread and count processor time")
	profile := flag.String("cpuprofile", "",
		"write a CPU profile to `file`; pprof's -tagfocus picks a contestant by name")
	var p paths
	flag.StringVar(&p.sqlPath, "sql", "",
		"the `path` of the SQL grammar; go run -C takes a relative one from cmd/bench")
	flag.StringVar(&p.yaccFolder, "yacc", "", "the `folder` with Pgpool-II's gram.y, awk's awkgram.y and jq's parser.y")
	flag.StringVar(&p.luaFolder, "lua", "", "a `folder` with a megabyte of Lua 5.1 files")
	flag.StringVar(&p.corpusFolder, "corpus", "", "the `folder` of antlr/grammars-v4, or a part of it")
	flag.StringVar(&p.antlrJar, "antlr", "", "the `path` of ANTLR 4.13's complete jar")
	flag.Parse()
	chosen, err := chooseRows(*only)
	switch {
	case flag.NArg() > 0:
		err = fmt.Errorf("unexpected argument %q; rows are chosen with -only", flag.Arg(0))
	case *rounds < 1:
		err = errors.New("-rounds must be at least 1")
	case *busy && processorTime == nil:
		err = errors.New("-busy is not available on " + runtime.GOOS)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(2)
	}
	b := &bench{ctx: context.Background(), paths: p}
	b.stopwatch, b.report = stopwatch{*rounds, *busy}, report{w: os.Stdout}
	if err := profiled(*profile, func() error { return b.run(chosen) }); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func rowNames() string {
	var names []string
	for _, r := range rows {
		names = append(names, r.name)
	}
	return strings.Join(names, ", ")
}

func chooseRows(only string) ([]row, error) {
	if only == "" {
		return rows, nil
	}
	var chosen []row
	for name := range strings.SplitSeq(only, ",") {
		i := slices.IndexFunc(rows, func(r row) bool { return r.name == strings.TrimSpace(name) })
		if i < 0 {
			return nil, fmt.Errorf("there is no row %q; the rows are %s", name, rowNames())
		}
		chosen = append(chosen, rows[i])
	}
	return chosen, nil
}

func profiled(path string, work func() error) error {
	if path == "" {
		return work()
	}
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	err = pprof.StartCPUProfile(file)
	if err == nil {
		err = work()
		pprof.StopCPUProfile()
	}
	return errors.Join(err, file.Close())
}

func (b *bench) run(chosen []row) (err error) {
	b.document, err = loadDocument()
	if err != nil {
		return err
	}
	b.scratch, err = os.MkdirTemp("", "bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(b.scratch)
	clock := "elapsed time"
	if b.busy {
		clock = "processor time on one thread"
	}
	fmt.Fprintf(b.w, "%s %s/%s, %d cores; %s, median of %d rounds; %s is %s\n",
		runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU(),
		clock, b.rounds, documentName, size(float64(len(b.document))))
	start, skipped, failed := time.Now(), 0, 0
	for _, r := range chosen {
		fmt.Fprintf(b.w, "\n%s: %s\n", r.name, r.title)
		err := r.run(b)
		if _, ok := errors.AsType[skip](err); ok {
			fmt.Fprintf(b.w, "  skipped: %v\n", err)
			skipped++
		} else if err != nil {
			fmt.Fprintf(b.w, "  FAILED: %v\n", err)
			failed++
		}
	}
	elapsed := time.Since(start).Round(time.Second)
	fmt.Fprintf(b.w, "\ntargets met: %d, missed: %d; rows skipped: %d; %v\n", b.met, b.missed, skipped, elapsed)
	if failed > 0 {
		return fmt.Errorf("%d of %d rows could not be measured", failed, len(chosen))
	}
	return nil
}
