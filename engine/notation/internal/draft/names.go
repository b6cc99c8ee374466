package draft

import "strconv"

// A Namer makes up names that no symbol has, such as list_rep and list_rep2.
type Namer struct {
	taken  map[string]bool
	counts map[string]int // the names of each stem so far
}

// NewNamer returns a Namer with room for about size names.
func NewNamer(size int) *Namer {
	return &Namer{taken: make(map[string]bool, size), counts: make(map[string]int)}
}

// Reserve keeps a name from being made up.
func (n *Namer) Reserve(name string) { n.taken[name] = true }

// Fresh returns stem or, if that is taken, stem with a number.
func (n *Namer) Fresh(stem string) string {
	for {
		n.counts[stem]++
		name := stem
		if n.counts[stem] > 1 {
			name += strconv.Itoa(n.counts[stem])
		}
		if !n.taken[name] {
			n.Reserve(name)
			return name
		}
	}
}
