package main

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"runtime/pprof"
	"slices"
	"time"
)

// A contestant is a piece of work to be timed.
type contestant struct {
	name string
	// run does the work once, and fails if the input was not accepted.
	run func() error
	// verify, if set, does the work and examines all of its result. It is not timed.
	verify func() error
}

// A sample is what one run takes, as the mean of some runs in a row.
type sample struct {
	seconds       float64
	bytes, allocs float64 // allocated on the heap
}

// A cost is the samples of a contestant, one for each round.
type cost []sample

func (c cost) seconds() float64 { return c.median(func(i int) float64 { return c[i].seconds }) }
func (c cost) bytes() float64   { return c.median(func(i int) float64 { return c[i].bytes }) }
func (c cost) allocs() float64  { return c.median(func(i int) float64 { return c[i].allocs }) }

// over returns how many times as long as d the contestant takes.
func (c cost) over(d cost) float64 {
	return c.median(func(i int) float64 { return c[i].seconds / d[i].seconds })
}

func (c cost) median(of func(round int) float64) float64 {
	values := make([]float64, len(c))
	for i := range c {
		values[i] = of(i)
	}
	return median(values)
}

func median(values []float64) float64 {
	slices.Sort(values)
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}

// A stopwatch times contestants against each other.
//
// They take turns, and a ratio is the median of the ratios within each round.
// A shared machine has fast and slow spells of a second or so, which fall on
// neighbouring samples alike; the best times of two contestants may come from
// different spells.
//
// A sample starts on a collected heap and repeats the work with the collector
// running as usual, so a contestant pays for its own garbage and for no one
// else's. An untimed run comes before it: the runtime hands spare heap back to
// the system while a frugal contestant runs, and the next would pay to get it again.
type stopwatch struct {
	rounds int
	busy   bool // whether to count the processor time of one thread, not elapsed time
}

// The samples of a race are about equally long, so that they are equally
// exposed to noise: as long as its slowest run, within these bounds in seconds.
const (
	shortestSample = 0.1
	longestSample  = 0.3
)

// race returns the cost of each contestant.
func (s stopwatch) race(contestants ...contestant) ([]cost, error) {
	if s.busy {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	}
	// A trial tells how many runs make a sample.
	trials, length := make([]sample, len(contestants)), shortestSample
	for i, c := range contestants {
		var err error
		if c.verify != nil {
			err = c.verify()
		}
		if err == nil {
			trials[i], err = s.sample(c, 1)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", c.name, err)
		}
		length = min(max(length, trials[i].seconds), longestSample)
	}
	costs := make([]cost, len(contestants))
	for range s.rounds {
		for i, c := range contestants {
			got, err := s.sample(c, max(1, int(math.Round(length/max(trials[i].seconds, 1e-5)))))
			if err != nil {
				return nil, fmt.Errorf("%s: %w", c.name, err)
			}
			costs[i] = append(costs[i], got)
		}
	}
	return costs, nil
}

// sample times so many runs.
func (s stopwatch) sample(c contestant, runs int) (mean sample, err error) {
	var before, after runtime.MemStats
	if err := c.run(); err != nil {
		return sample{}, err
	}
	runtime.GC()
	pprof.Do(context.Background(), pprof.Labels("contestant", c.name), func(context.Context) {
		runtime.ReadMemStats(&before)
		start := s.now()
		for i := 0; i < runs && err == nil; i++ {
			err = c.run()
		}
		mean.seconds = (s.now() - start).Seconds() / float64(runs)
		runtime.ReadMemStats(&after)
	})
	mean.bytes = float64(after.TotalAlloc-before.TotalAlloc) / float64(runs)
	mean.allocs = float64(after.Mallocs-before.Mallocs) / float64(runs)
	return mean, err
}

var epoch = time.Now()

func (s stopwatch) now() time.Duration {
	if s.busy {
		return processorTime()
	}
	return time.Since(epoch)
}

// elapsed returns s set to elapsed time, for work in other processes or on several cores.
func (s stopwatch) elapsed() stopwatch { return stopwatch{rounds: s.rounds} }
