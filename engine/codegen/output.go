package codegen

import (
	"context"
	"fmt"
	"strings"

	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
)

// An output collects lines of source, within limit.Bytes.
type output struct {
	text   strings.Builder
	indent string
	meter  *work.Meter
	weight int // the bytes of memory that a byte of source will take
}

func newOutput(ctx context.Context, weight int) *output {
	return &output{meter: work.NewMeter(ctx, limit.Bytes, "writing the parser"), weight: weight}
}

// line writes one or more lines at the current indentation.
func (o *output) line(format string, args ...any) {
	if o.meter.Err() != nil {
		return
	}
	text := fmt.Sprintf(format, args...)
	if text != "" && o.indent != "" {
		text = o.indent + strings.ReplaceAll(text, "\n", "\n"+o.indent+"        ")
	}
	if o.meter.Spend(o.weight * (len(text) + 1)) {
		o.text.WriteString(text + "\n")
	}
}

// indented writes what body does one level further in.
func (o *output) indented(body func()) {
	outer := o.indent
	o.indent += "    "
	body()
	o.indent = outer
}
