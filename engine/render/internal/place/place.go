// Package place finds where the parts of a graph go. It is told only their sizes, and package draw
// draws them, so that a graph looks the same in every format, whoever has placed it.
package place

import (
	"fmt"
	"os/exec"
	"strings"

	"lookahead/engine/render/internal/job"
	"lookahead/engine/render/internal/model"
	"lookahead/engine/render/internal/scene"
)

// A Request is a graph with the sizes of its parts, and the way that it is to run.
type Request struct {
	Graph          *model.Graph
	Vertices, Tags []scene.Extent // a tag holds the label of the edge with its index
	Ranking
}

// A Placement is where the parts of a graph lie.
type Placement struct {
	Vertices, Tags []scene.Point // their middles
	Lines          []Line
}

// A Line is an edge, the half of one on either side of its tag, or the arrow at a start.
type Line struct {
	Points             []scene.Point // of a scene.Curve
	HasHead, Highlight bool
}

// IsPossible reports whether Parts has anyone to ask.
func IsPossible() bool {
	_, err := exec.LookPath("dot")
	return err == nil
}

// Parts places the parts of a graph, or fails the job. It alone chooses who does that.
func Parts(j *job.Job, r Request) Placement {
	if !IsPossible() {
		j.Fail(fmt.Errorf("drawing this as %s needs the program dot, which is not on the PATH; install Graphviz "+
			"(apt install graphviz, brew install graphviz, winget install graphviz, or see graphviz.org/download), "+
			"or save it as DOT", strings.ToUpper(string(j.Format))))
	}
	if j.Err != nil {
		return Placement{}
	}
	return byGraphviz(j, r)
}
