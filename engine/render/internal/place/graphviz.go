package place

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"lookahead/engine/internal/digits"
	"lookahead/engine/render/internal/job"
	"lookahead/engine/render/internal/model"
	"lookahead/engine/render/internal/scene"
)

// A dialogue is one question to Graphviz's program dot, and what has been read of its answer.
type dialogue struct {
	Placement
	lines []askedLine
}

// An askedLine is a line as dot was given it.
type askedLine struct {
	Line
	reversed bool // it was given the other way round
	labels   int  // for a loop with a label, the index of its edge; else -1
}

// A Setting is an attribute of a whole graph in DOT.
type Setting struct {
	Name  string
	Value float64
}

// Effort returns the settings that tell dot how long to look for a better layout of g. For a small graph it
// tries ten times as long as usual to avoid crossings. At its usual effort it may never finish a large one.
func Effort(g *model.Graph) []Setting {
	switch {
	case len(g.Edges) <= smallGraph:
		return []Setting{{"mclimit", 10}}
	case len(g.Edges) > largeGraph:
		return []Setting{{"mclimit", 0.1}, {"nslimit", 0.2}}
	}
	return nil
}

// pixelsPerInch makes a point of dot's one of our pixels.
const pixelsPerInch = 72

// byGraphviz asks the user's program dot for the places.
func byGraphviz(j *job.Job, r Request) Placement {
	var d dialogue
	unplaced := []scene.Point{{X: math.NaN()}}
	d.Vertices, d.Tags = slices.Repeat(unplaced, len(r.Vertices)), slices.Repeat(unplaced, len(r.Tags))
	answer, complaints, err := runDot(j.Ctx, d.question(r))
	if err == nil {
		err = d.readAll(answer, r.Graph)
	}
	switch {
	case complaints == "":
	case err != nil:
		err = fmt.Errorf("%w; it says:\n%s", err, complaints)
	default:
		j.Note("the program dot says:\n" + complaints)
	}
	j.Fail(err)
	if lost := len(d.lines) - len(d.Lines); err == nil && lost > 0 {
		j.Note("the picture lacks " + digits.Counted(lost, "line") + ", for which the program dot found no way")
	}
	return d.Placement
}

// readAll takes in the answer, which must be whole and must place every vertex and every label.
func (d *dialogue) readAll(answer string, g *model.Graph) error {
	// Some versions continue a long line after a backslash.
	answer = strings.TrimSpace(strings.NewReplacer("\\\r\n", "", "\\\n", "").Replace(answer))
	for line := range strings.Lines(answer) {
		if !d.read(strings.Fields(line)) {
			return fmt.Errorf("cannot read what the program dot answers: %.80q", line)
		}
	}
	for _, line := range d.lines {
		if line.Points != nil {
			d.Lines = append(d.Lines, line.Line)
		}
	}
	for i, e := range g.Edges {
		if len(e.Label) == 0 {
			d.Tags[i] = scene.Point{}
		}
	}
	isUnplaced := func(p scene.Point) bool { return math.IsNaN(p.X) }
	switch {
	case answer == "":
		return errors.New("the program dot gives no answer; check that it is Graphviz's, with dot -V")
	case !strings.HasSuffix(answer, "\nstop") || slices.ContainsFunc(slices.Concat(d.Vertices, d.Tags), isUnplaced):
		return errors.New("the program dot leaves out a part of the graph")
	}
	return nil
}

// question returns the graph in DOT, and remembers its lines. The colour of a line is its index.
func (d *dialogue) question(r Request) string {
	const margin = 26 // round the members of a cluster, for its frame and caption
	g := r.Graph
	var b strings.Builder
	direction, ranks, neighbours := "LR", 0.5, 0.3
	if r.Downward {
		direction = "TB"
	}
	if model.HasRows(g) {
		ranks, neighbours = 0.24, 0.2
	}
	fmt.Fprintf(&b, "digraph { rankdir=%s ranksep=%v nodesep=%v\n", direction, ranks, neighbours)
	for _, setting := range Effort(g) {
		fmt.Fprintf(&b, "%s=%v\n", setting.Name, setting.Value)
	}
	b.WriteString("node[shape=box fixedsize=true label=\"\"] edge[dir=none]\n")
	node := func(name string, size scene.Extent, shape string) {
		width, height := size.Width/pixelsPerInch, size.Height/pixelsPerInch
		fmt.Fprintf(&b, "%s[width=%.3f height=%.3f shape=%s]\n", name, width, height, shape)
	}
	link := func(from, to string, line askedLine, more string) {
		if line.reversed {
			from, to = to, from
		}
		fmt.Fprintf(&b, "%s->%s[color=\"#%06x\"%s]\n", from, to, len(d.lines), more)
		d.lines = append(d.lines, line)
	}
	name := func(kind string, i int) string { return kind + strconv.Itoa(i) }
	for i, v := range g.Vertices {
		size := r.Vertices[i]
		if v.Cluster > 0 {
			fmt.Fprintf(&b, "subgraph cluster%d { margin=%d %s }\n", v.Cluster, margin, name("v", i))
		}
		if v.Rows == nil && size.Width < 2*size.Height {
			node(name("v", i), size, "ellipse")
		} else {
			node(name("v", i), size, "box")
		}
		if v.Start {
			node(name("s", i), scene.Size(1, 1), "box")
			link(name("s", i), name("v", i), askedLine{Line{HasHead: true}, false, -1}, " weight=10")
		}
	}
	runsBack := func(model.Edge) bool { return false }
	if model.HasRows(g) {
		runsBack = BackEdges(g, r.Columns)
	}
	for i, e := range g.Edges {
		from, to := name("v", e.From), name("v", e.To)
		line, more := askedLine{Line{Highlight: e.Highlight}, runsBack(e), -1}, ""
		switch {
		case len(e.Label) == 0:
		case e.From == e.To: // dot cannot lead a loop through a node
			line.labels = i
			more = blankLabel(r.Tags[i])
		default:
			node(name("t", i), r.Tags[i], "box")
			link(from, name("t", i), line, "")
			from = name("t", i)
		}
		line.HasHead = true
		link(from, to, line, more)
	}
	return b.String() + "}\n"
}

// blankLabel returns the attribute that makes dot keep room for a label of this size.
func blankLabel(size scene.Extent) string {
	const table = `<table border="0" cellspacing="0" cellpadding="0" fixedsize="true" width="%.0f" height="%.0f">` +
		`<tr><td></td></tr></table>`
	return fmt.Sprintf(" label=<"+table+">", min(size.Width, scene.MaxSide), min(size.Height, scene.MaxSide))
}

// read takes in one line of dot's format "plain", and reports whether it is understood:
//
//	node name x y width height …
//	edge tail head n x₁ y₁ … xₙ yₙ [label x y] style colour
func (d *dialogue) read(words []string) bool {
	understood := true
	number := func(word string, base, below int) int {
		n, err := strconv.ParseInt(word, base, 32)
		understood = understood && err == nil && n >= 0 && int(n) < below
		return int(n)
	}
	point := func(words []string) scene.Point {
		x, errX := strconv.ParseFloat(words[0], 64)
		y, errY := strconv.ParseFloat(words[1], 64)
		understood = understood && errX == nil && errY == nil && math.Abs(x)+math.Abs(y) < math.MaxInt32
		return scene.At(x*pixelsPerInch, -y*pixelsPerInch)
	}
	last := len(words) - 1
	switch {
	case last >= 3 && words[0] == "node" && words[1][0] != 's':
		places := d.Vertices
		if words[1][0] == 't' {
			places = d.Tags
		}
		i := number(words[1][1:], 10, len(places))
		if understood {
			places[i] = point(words[2:])
		}
	case last >= 5 && words[0] == "edge":
		i, n := number(strings.Trim(words[last], `"#`), 16, len(d.lines)), number(words[3], 10, (last-3)/2)
		if !understood || n < 4 || d.lines[i].Points != nil {
			return false
		}
		line := &d.lines[i]
		for k := range n {
			line.Points = append(line.Points, point(words[4+2*k:]))
		}
		if line.reversed {
			slices.Reverse(line.Points)
		}
		if line.labels >= 0 {
			d.Tags[line.labels] = point(words[last-3:])
		}
	}
	return understood
}
