// Package work meters long computations against a limit and a context. It is not for outside programs.
package work

import (
	"context"

	"lookahead/engine/limit"
)

// pollInterval is the work done between two looks at the context.
const pollInterval = 4096

// A Meter counts the work of one task. Its first failure sticks, so inner
// loops can just stop and leave the report to their caller.
type Meter struct {
	ctx        context.Context
	limit      limit.Limit
	task       string
	used, most int
	nextPoll   int
	err        error
}

// NewMeter returns a meter for the task, which is the subject of its error.
func NewMeter(ctx context.Context, l limit.Limit, task string) *Meter {
	return &Meter{ctx: ctx, limit: l, task: task, most: l.Value(ctx)}
}

// Lower makes the limit no more than most. It comes before any spending.
func (m *Meter) Lower(most int64) { m.most = int(min(int64(m.most), most)) }

// Spend counts n units of work and reports whether the task may go on.
func (m *Meter) Spend(n int) bool {
	m.used += n
	return m.used < m.nextPoll || m.poll()
}

// Pass is Spend for work that has been counted before, such as a second pass over what was built.
// It counts nothing, but looks at the context as often.
func (m *Meter) Pass(n int) bool {
	m.nextPoll -= n
	return m.used < m.nextPoll || m.poll()
}

// Trial returns a function that takes back all that is spent from now until it is called.
// So the work in between is bounded by the limit, but does not count afterwards.
func (m *Meter) Trial() (undo func()) {
	used := m.used
	return func() { m.nextPoll, m.used = m.nextPoll-(m.used-used), used }
}

// poll is the slow part of Spend. It looks at the context and at the limit.
func (m *Meter) poll() bool {
	if m.err == nil {
		m.err = m.ctx.Err()
	}
	if m.err == nil && m.used > m.most {
		m.err = &limit.Error{Limit: m.limit, Value: m.most, Task: m.task}
	}
	if m.err != nil {
		return false
	}
	m.nextPoll = min(m.used+pollInterval, m.most)
	return true
}

// Err returns why the task must stop: a *limit.Error, the context's error, or nil.
func (m *Meter) Err() error { return m.err }
