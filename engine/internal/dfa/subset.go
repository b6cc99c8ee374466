package dfa

import (
	"encoding/binary"
	"regexp/syntax"
	"slices"
	"unicode"

	"lookahead/engine/internal/work"
)

// stepsPerState is the work that is charged as one more state, so that the
// limit on states also bounds a machine of few but enormous ones.
const stepsPerState = 2048

// A node is an instruction of the NFA that joins all patterns.
type node struct {
	op       syntax.InstOp
	yields   bool // whether the paths to it have met a non-greedy operator
	out, alt int32
	pattern  int32
	set      int32 // the characters that it reads
}

// A builder does the subset construction. A state is a list of the nodes that
// read or match, by pattern and, within a lazy pattern, by preference.
type builder struct {
	*Machine
	patterns []*Pattern
	shortest bool // whether the first match ends the search
	meter    *work.Meter
	steps    int

	nodes      []node
	sets       [][]rune
	setClasses [][]int32
	states     map[string]State
	keys       []string // by state

	seen        []int // by node: the closure that last visited it
	closures    int
	stack, list []int32
	key         []byte
}

// build returns the machine for the patterns, of no use if the meter has failed.
func build(meter *work.Meter, patterns []*Pattern, shortest bool) *Machine {
	b := builder{Machine: new(Machine), patterns: patterns, shortest: shortest, meter: meter}
	b.rivals = slices.Repeat([]int32{-1}, len(patterns))
	starts := b.join()
	if !b.partition() {
		return nil
	}
	b.seen = make([]int, len(b.nodes))
	b.states = map[string]State{"": Dead}
	b.keys, b.accept = []string{""}, []int32{-1}
	if b.closure(starts) == Dead {
		b.keys, b.accept = append(b.keys, ""), append(b.accept, -1)
	}
	targets := make([][]int32, b.width)
	for s := 0; s < len(b.keys) && meter.Spend(1); s++ {
		b.addRow(b.keys[s], targets)
	}
	return b.Machine
}

func (b *builder) spend(steps int) bool {
	b.steps += steps
	states := b.steps / stepsPerState
	b.steps %= stepsPerState
	return b.meter.Spend(states)
}

// join copies the patterns into one NFA and returns where each starts.
func (b *builder) join() (starts []int32) {
	byText := make(map[string]int32)
	byAddress := make(map[*rune]int32) // a repeated \pL is one slice, and long
	for i, p := range b.patterns {
		base := int32(len(b.nodes))
		starts = append(starts, base+int32(p.prog.Start))
		for pc := range p.prog.Inst {
			inst := &p.prog.Inst[pc]
			n := node{op: inst.Op, out: base + int32(inst.Out), alt: base + int32(inst.Arg), pattern: int32(i)}
			switch inst.Op {
			case syntax.InstRune, syntax.InstRune1, syntax.InstRuneAny, syntax.InstRuneAnyNotNL:
				pairs := ranges(inst)
				if len(pairs) == 0 {
					n.op = syntax.InstFail
					break
				}
				set, ok := byAddress[&pairs[0]]
				if !ok {
					text := string(pack(nil, pairs))
					if set, ok = byText[text]; !ok {
						set = int32(len(b.sets))
						b.sets, byText[text] = append(b.sets, pairs), set
					}
					byAddress[&pairs[0]] = set
				}
				n.op, n.set = syntax.InstRune, set
			}
			b.nodes = append(b.nodes, n)
		}
		if p.lazy {
			b.addYieldingCopy(p, base)
		}
	}
	return starts
}

// addYieldingCopy repeats the nodes of p, which begin at base, and leads its
// marks into the copy. A node then tells whether a path has passed a mark.
func (b *builder) addYieldingCopy(p *Pattern, base int32) {
	size := int32(len(p.prog.Inst))
	for pc := range size {
		n := b.nodes[base+pc]
		n.yields, n.out, n.alt = true, n.out+size, n.alt+size
		b.nodes = append(b.nodes, n)
		if isMark(&p.prog.Inst[pc]) {
			b.nodes[base+pc].out = n.out
		}
	}
}

func pack(key []byte, list []int32) []byte {
	for _, n := range list {
		key = binary.AppendUvarint(key, uint64(n))
	}
	return key
}

// partition puts characters that are in the same sets into one class.
func (b *builder) partition() bool {
	b.bounds = []rune{0}
	for _, pairs := range b.sets {
		for i := 0; i < len(pairs); i += 2 {
			b.bounds = append(b.bounds, pairs[i], min(pairs[i+1]+1, unicode.MaxRune))
		}
	}
	b.bounds = append(b.bounds, unicode.MaxRune)
	slices.Sort(b.bounds)
	b.bounds = slices.Compact(b.bounds)

	members := make([][]int32, len(b.bounds)) // the sets that hold each run
	for set, pairs := range b.sets {
		for i := 0; i < len(pairs); i += 2 {
			run, _ := slices.BinarySearch(b.bounds, pairs[i])
			for ; run < len(b.bounds) && b.bounds[run] <= pairs[i+1]; run++ {
				members[run] = append(members[run], int32(set))
				if !b.spend(8) {
					return false
				}
			}
		}
	}
	b.setClasses = make([][]int32, len(b.sets))
	classes := make(map[string]int32)
	for _, sets := range members {
		key := string(pack(nil, sets))
		class, ok := classes[key]
		if !ok {
			class = int32(len(classes))
			classes[key] = class
			for _, set := range sets {
				b.setClasses[set] = append(b.setClasses[set], class)
			}
		}
		b.classes = append(b.classes, class)
	}
	b.width = len(classes)
	for c := range b.ascii {
		b.ascii[c] = b.class(rune(c))
	}
	return true
}

// addRow appends the transitions of the state with the given key.
func (b *builder) addRow(key string, targets [][]int32) {
	for class := range targets {
		targets[class] = targets[class][:0]
	}
	for rest := []byte(key); len(rest) > 0; {
		id, size := binary.Uvarint(rest)
		rest = rest[size:]
		if n := b.nodes[id]; n.op == syntax.InstRune {
			if !b.spend(len(b.setClasses[n.set])) {
				return
			}
			for _, class := range b.setClasses[n.set] {
				targets[class] = append(targets[class], n.out)
			}
		}
	}
	s := Dead
	for class, from := range targets {
		if !b.spend(4) {
			return
		}
		if class == 0 || !slices.Equal(from, targets[class-1]) {
			s = b.closure(from)
		}
		b.next = append(b.next, s)
	}
}

// closure returns the state of all that the nodes reach without reading.
func (b *builder) closure(from []int32) State {
	if len(from) == 0 {
		return Dead
	}
	b.closures++
	list, stack := b.list[:0], append(b.stack[:0], from...)
	slices.Reverse(stack)
	accept, finished, steps := int32(-1), int32(-1), 0
	for ; len(stack) > 0; steps++ {
		id := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		n := &b.nodes[id]
		if b.seen[id] == b.closures || n.yields && n.pattern == finished {
			continue
		}
		b.seen[id] = b.closures
		switch n.op {
		case syntax.InstAlt, syntax.InstAltMatch:
			stack = append(stack, n.alt, n.out)
		case syntax.InstNop, syntax.InstCapture:
			stack = append(stack, n.out)
		case syntax.InstRune:
			list = append(list, id)
		case syntax.InstMatch:
			if accept < 0 {
				accept, list = n.pattern, append(list, id)
			} else if n.pattern != accept {
				b.rivals[n.pattern] = accept
			}
			if b.shortest {
				list, stack = append(list[:0], id), stack[:0]
			}
			finished = n.pattern // its yielding paths that are liked less than this match end here
		}
	}
	b.spend(steps)
	b.order(list)
	b.list, b.stack, b.key = list, stack, pack(b.key[:0], list)
	s, ok := b.states[string(b.key)]
	if !ok {
		key := string(b.key)
		s = State(len(b.keys))
		b.states[key], b.keys, b.accept = s, append(b.keys, key), append(b.accept, accept)
	}
	return s
}

// order sorts the nodes of each pattern for which their order means nothing,
// so that equal states have equal lists.
func (b *builder) order(list []int32) {
	for len(list) > 0 {
		pattern, n := b.nodes[list[0]].pattern, 1
		for n < len(list) && b.nodes[list[n]].pattern == pattern {
			n++
		}
		if !b.patterns[pattern].lazy {
			slices.Sort(list[:n])
		}
		list = list[n:]
	}
}
