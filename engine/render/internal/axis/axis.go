// Package axis chooses the range of a chart's axis and the round numbers along it.
package axis

import (
	"math"
	"strconv"
	"strings"

	"lookahead/engine/internal/digits"
)

// An Axis runs from its first tick to its last.
type Axis struct {
	Ticks []Tick
	log   bool
}

// A Tick is a labelled place on an axis.
type Tick struct {
	Value float64
	Text  string
}

// mostSteps is the most gaps between ticks, before the ends are rounded outwards.
const mostSteps = 7

// The largest and the smallest size of a value that an axis is sure to hold; ticks beyond them would overflow.
const huge, tiny = 1e300, 1e-300

// New returns an axis that holds the finite values, which must be positive if it is logarithmic.
// An axis for bars begins below them all: at 0, or at a lower power of ten.
func New(values []float64, log, forBars bool) Axis {
	least, most := math.Inf(1), math.Inf(-1)
	for _, v := range values {
		if !math.IsNaN(v) && !math.IsInf(v, 0) {
			least, most = min(least, v, huge), max(most, v, -huge)
		}
	}
	if least > most {
		least, most = 1, 1
	}
	least, most = max(least, -huge), min(most, huge)
	if log {
		return logarithmic(max(least, tiny), max(most, tiny), forBars)
	}
	// Begin at 0 unless that wastes most of the room.
	if forBars || least > 0 && least < most/3 || most-least <= max(math.Abs(most)*1e-12, tiny) {
		least, most = min(least, 0), max(most, 0)
	}
	if most-least <= tiny {
		most = 1
	}
	return linear(least, most)
}

// linear steps by 1, 2 or 5 times a power of ten.
func linear(least, most float64) Axis {
	exponent := math.Floor(math.Log10((most - least) / mostSteps))
	step := math.Pow(10, exponent)
	for _, factor := range [...]float64{2, 2.5, 2} {
		if (most-least)/step > mostSteps {
			step *= factor
		}
	}
	decimals := max(0, -int(math.Floor(math.Log10(step)+1e-9)))
	var a Axis
	const slack = 1e-9 // for the errors of rounding
	for i := math.Floor(least/step + slack); i <= math.Ceil(most/step-slack); i++ {
		value := i*step + 0 // not -0
		a.Ticks = append(a.Ticks, Tick{value, format(value, decimals)})
	}
	return a
}

// logarithmic steps by powers of ten.
func logarithmic(least, most float64, forBars bool) Axis {
	const slack = 1e-9
	first, last := int(math.Floor(math.Log10(least)+slack)), int(math.Ceil(math.Log10(most)-slack))
	if first == last || forBars && math.Pow10(first) > least/1.5 {
		first--
	}
	step := (last - first + mostSteps) / (mostSteps + 1)
	step = min(step, 8) // or the last tick might overflow
	a := Axis{log: true}
	for exponent := first; exponent < last+step; exponent += step {
		text := "10" + superscript.Replace(strconv.Itoa(exponent))
		if first >= -3 && last <= 6 {
			text = format(math.Pow10(exponent), max(0, -exponent))
		}
		a.Ticks = append(a.Ticks, Tick{math.Pow10(exponent), text})
	}
	return a
}

var superscript = strings.NewReplacer(
	"-", "⁻", "0", "⁰", "1", "¹", "2", "²", "3", "³", "4", "⁴", "5", "⁵", "6", "⁶", "7", "⁷", "8", "⁸", "9", "⁹")

func format(value float64, decimals int) string {
	switch {
	case math.Abs(value) >= 1e13 || decimals > 8:
		return strconv.FormatFloat(value, 'g', 14, 64)
	case decimals == 0 && value >= 10_000: // a year has no comma
		return digits.Grouped(int(math.Round(value)))
	}
	return strconv.FormatFloat(value, 'f', decimals, 64)
}

// Share returns how far along the axis a value lies, from 0 to 1.
func (a Axis) Share(value float64) float64 {
	first, last := a.Ticks[0].Value, a.Ticks[len(a.Ticks)-1].Value
	if a.log {
		value, first, last = math.Log(value), math.Log(first), math.Log(last)
	}
	return min(max((value-first)/(last-first), 0), 1)
}
