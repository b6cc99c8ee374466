package work

import "sync"

// A Lazy holds a value that is made on first use. A failure is not kept, since
// a later call may have a higher limit or more time. The zero Lazy is ready.
type Lazy[T any] struct {
	mu    sync.Mutex
	done  bool
	value T
}

// Get returns the value, calling build if there is none yet.
func (l *Lazy[T]) Get(build func() (T, error)) (T, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if !l.done {
		value, err := build()
		if err != nil {
			return value, err
		}
		l.value, l.done = value, true
	}
	return l.value, nil
}

// Set supplies the value.
func (l *Lazy[T]) Set(value T) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.value, l.done = value, true
}
