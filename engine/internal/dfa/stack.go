package dfa

// A frame is a call of a fragment that has not returned, on top of a stack of
// others. The empty stack is nil. Equal stacks are one frame.
type frame struct {
	below   *frame
	back    int32 // the node at which the caller goes on
	pattern int32 // which made the first call
	depth   int32
	id      uint64
	// The frames that were pushed on this one form a list: above is its first, and beside leads on.
	above, beside *frame
	copy          *frame // what stands for it after its table has been forgotten

	closure int      // the latest that came here
	visited []uint64 // a bit for each place in the fragment that it came to
}

// wordsPerFrame is about the memory that a frame takes.
const wordsPerFrame = 16

func (f *frame) number() uint64 {
	if f == nil {
		return 0
	}
	return f.id
}

func (f *frame) height() int32 {
	if f == nil {
		return 0
	}
	return f.depth
}

// A frameTable makes each stack once.
type frameTable struct {
	bottom    *frame // the first of the frames on the empty stack
	made      uint64
	forgotten uint64 // the frames up to this id cannot be reached from bottom
	copied    int    // how many of those have been made again
}

func (t *frameTable) push(below *frame, back, pattern int32) *frame {
	link := &t.bottom
	if below != nil {
		link = &below.above
	}
	for *link != nil && (*link).back != back {
		link = &(*link).beside
	}
	if *link == nil {
		t.made++
		*link = &frame{below: below, back: back, pattern: pattern, depth: below.height() + 1, id: t.made}
	}
	return *link
}

func (t *frameTable) forget() { t.bottom, t.forgotten, t.copied = nil, t.made, 0 }

// current returns the table's own frame for a stack that it may have forgotten.
func (t *frameTable) current(f *frame) *frame {
	var old []*frame
	for f != nil && f.id <= t.forgotten {
		if f.copy.number() > t.forgotten {
			f = f.copy
			break
		}
		old, f = append(old, f), f.below
	}
	t.copied += len(old)
	for i := len(old) - 1; i >= 0; i-- {
		f = t.push(f, old[i].back, old[i].pattern)
		old[i].copy = f
	}
	return f
}
