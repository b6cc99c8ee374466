// Package chunk holds a list that grows without copying. A long list allocates its own
// size once, where append would allocate five times as much. It is for the engine only.
package chunk

const (
	// Size is the number of elements in a full chunk.
	Size  = 1 << shift
	shift = 12
)

// A List is a sequence of T. The zero List is empty.
type List[T any] struct {
	// Chunks are all of length Size, but for the last.
	Chunks [][]T
}

// Len returns the number of elements.
func (l *List[T]) Len() int32 {
	if n := len(l.Chunks); n > 0 {
		return int32((n-1)<<shift + len(l.Chunks[n-1]))
	}
	return 0
}

// At returns element i. The pointer is good until the next Append.
func (l *List[T]) At(i int32) *T { return &l.Chunks[i>>shift][i&(Size-1)] }

// Append adds x and returns its index.
func (l *List[T]) Append(x T) int32 {
	last := len(l.Chunks) - 1
	if last < 0 || len(l.Chunks[last]) == Size {
		last++
		// The first chunk starts small, since most lists stay small.
		l.Chunks = append(l.Chunks, make([]T, 0, min(last, 1)*Size))
	}
	l.Chunks[last] = append(l.Chunks[last], x)
	return int32(last<<shift + len(l.Chunks[last]) - 1)
}

// Truncate drops all but the first n elements.
func (l *List[T]) Truncate(n int32) {
	if n < l.Len() {
		l.Chunks = l.Chunks[:n>>shift+1]
		l.Chunks[n>>shift] = l.Chunks[n>>shift][:n&(Size-1)]
	}
}

// Push appends to a stack that may get as deep as an input is long. It doubles
// a full one, where append would add a quarter and so copy it five times over.
func Push[T any](stack []T, x T) []T {
	if len(stack) == cap(stack) {
		stack = append(make([]T, 0, max(2*len(stack), 16)), stack...)
	}
	return append(stack, x)
}
