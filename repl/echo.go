package repl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/mattn/go-runewidth"
	glua "github.com/yuin/gopher-lua"

	"lookahead/engine/limit"
	"lookahead/engine/source"
	"lookahead/lua"
)

// echo shows the values of a command, side by side if each is one line.
func (s *session) echo(ctx context.Context, values []glua.LValue) error {
	if len(values) == 0 {
		return nil
	}
	width, height := s.size()
	var texts []string
	separator, rows := "\t", 0
	for i, v := range values {
		if rows > height {
			texts, separator = append(texts, fmt.Sprintf("… and %d more values", len(values)-i)), "\n"
			break
		}
		p := newPrinter(ctx, s.L, width, height)
		text, whole := p.top(v)
		if p.err != nil {
			return p.err
		}
		text = harmless(text)
		if !whole {
			text += "\n… cut short" + showAll(s.L, v, i)
		}
		if strings.Contains(text, "\n") {
			separator = "\n"
		}
		texts, rows = append(texts, text), rows+1+strings.Count(text, "\n")
	}
	_, err := fmt.Fprintln(s.console.Stdout, strings.Join(texts, separator))
	return err
}

// showAll says how to see the whole of a command's value number i.
func showAll(L *glua.LState, v glua.LValue, i int) string {
	name := "_"
	if i > 0 {
		name = "…" // only the first value is kept
	}
	if isPlainTable(L, v) {
		name = "inspect(" + name + ")"
	}
	return "; print(" + name + ") shows all"
}

// inspect is the Lua function that returns the whole text of a value.
func inspect(L *glua.LState) int {
	const width, unbounded = 100, 1 << 30
	p := newPrinter(contextOf(L), L, width, unbounded)
	p.whole = true
	p.value(L.CheckAny(1), "")
	if p.err != nil {
		L.RaiseError("%s", p.err)
	}
	L.Push(glua.LString(p.out.String()))
	return 1
}

func isPlainTable(L *glua.LState, v glua.LValue) bool {
	printsItself := L.GetMetaField(v, "__tostring") != glua.LNil || L.GetMetaField(v, "__echo") != glua.LNil
	return v.Type() == glua.LTTable && !printsItself
}

// A printer writes a value as a constructor would spell it. It stops as soon as
// the screen is full, so its work does not grow with the value.
type printer struct {
	ctx           context.Context
	L             *glua.LState
	width, height int
	whole         bool // use no __echo

	out          strings.Builder
	column, rows int
	path         []*glua.LTable         // the tables being written
	texts        map[glua.LValue]string // of the values that print themselves
	err          error
}

// maxDepth is the nesting of tables beyond which they are shown as {…}.
const maxDepth = 100

func newPrinter(ctx context.Context, L *glua.LState, width, height int) *printer {
	return &printer{ctx: ctx, L: L, width: width, height: height, texts: map[glua.LValue]string{}}
}

// top returns the echo of v, and whether it is all there.
func (p *printer) top(v glua.LValue) (text string, whole bool) {
	switch {
	case p.L.GetMetaField(v, "__echo") != glua.LNil:
		return p.atom(v), true
	case v.Type() == glua.LTString:
		return fit(strings.TrimSuffix(v.String(), "\n"), p.width, p.height, true)
	}
	p.value(v, "")
	return fit(p.out.String(), p.width, p.height, isPlainTable(p.L, v))
}

// fit cuts text to a screen. Long lines are left to wrap, or else are clipped,
// which keeps the columns of a drawing readable.
func fit(text string, width, height int, wrap bool) (fitted string, whole bool) {
	var lines []string
	whole, wrap = true, wrap || !strings.Contains(text, "\n")
	for line := range strings.SplitSeq(text, "\n") {
		if height <= 0 {
			whole = false
			break
		}
		room := width
		if wrap {
			room *= height
		}
		// No more than this can show, and measuring a huge line is slow.
		shown := runewidth.Truncate(line[:min(len(line), 8*room)], room, "…")
		whole = whole && shown == line
		lines, height = append(lines, shown), height-max((cells(shown)+width-1)/width, 1)
	}
	return strings.Join(lines, "\n"), whole
}

func cells(text string) int { return runewidth.StringWidth(text) }

func (p *printer) stopped() bool {
	if p.err == nil {
		p.err = cmp.Or(p.ctx.Err(), limit.Bytes.Check(p.ctx, "inspect", p.out.Len()))
		if exceeded, ok := errors.AsType[*limit.Error](p.err); ok {
			p.err = errors.New(exceeded.Advising("the flag --max-bytes"))
		}
	}
	return p.err != nil || p.rows > p.height
}

func (p *printer) write(text string) {
	p.out.WriteString(text)
	if i := strings.LastIndexByte(text, '\n'); i >= 0 {
		p.rows, p.column, text = p.rows+strings.Count(text, "\n"), 0, text[i+1:]
	}
	p.column += cells(text[:min(len(text), 8*p.width)])
}

// nested returns v if it is a table to write field by field.
func (p *printer) nested(v glua.LValue) (*glua.LTable, bool) {
	t, _ := v.(*glua.LTable)
	return t, isPlainTable(p.L, v) && len(p.path) < maxDepth && !slices.Contains(p.path, t)
}

func (p *printer) value(v glua.LValue, indent string) {
	t, ok := p.nested(v)
	if !ok {
		p.write(strings.ReplaceAll(p.atom(v), "\n", "\n"+indent+strings.Repeat(" ", max(p.column-len(indent), 0))))
		return
	}
	if text, ok := p.flat(t, max(p.width-p.column-1, len("{}"))); ok {
		p.write(text)
		return
	}
	p.path = append(p.path, t)
	p.write("{")
	inner, filling := indent+"  ", false
	for _, f := range p.fields(t) {
		if p.stopped() {
			break
		}
		// Names and numbers in a list fill their lines.
		short := f.label == "" && (f.value.Type() == glua.LTString || f.value.Type() == glua.LTNumber)
		if filling && short && p.column+cells(p.atom(f.value))+2 <= p.width {
			p.write(" ")
		} else {
			p.write("\n" + inner + f.label)
		}
		p.value(f.value, inner)
		p.write(",")
		filling = short
	}
	p.write("\n" + indent + "}")
	p.path = p.path[:len(p.path)-1]
}

// flat returns v on one line, if that takes no more than room columns.
func (p *printer) flat(v glua.LValue, room int) (string, bool) {
	t, ok := p.nested(v)
	if !ok {
		text := p.atom(v)
		return text, len(text) <= 8*room && cells(text) <= room && !strings.Contains(text, "\n")
	}
	if room < len("{}") || t.RawGetInt(room+1) != glua.LNil { // a list of more items than columns
		return "", false
	}
	p.path = append(p.path, t)
	defer func() { p.path = p.path[:len(p.path)-1] }()
	text := "{"
	for i, f := range p.fields(t) {
		if i > 0 {
			text += ", "
		}
		text += f.label
		item, ok := p.flat(f.value, room-cells(text)-1)
		if !ok {
			return "", false
		}
		text += item
	}
	return text + "}", true
}

type field struct {
	label string // such as "x = "; empty for an item of the list
	value glua.LValue
}

// fields returns the list in t, then its other keys: numbers, strings, the rest.
func (p *printer) fields(t *glua.LTable) []field {
	var fields []field
	var keys []glua.LValue
	for key, value := t.Next(glua.LNil); key != glua.LNil; key, value = t.Next(key) {
		if key == glua.LNumber(len(fields)+1) {
			fields = append(fields, field{"", value})
		} else {
			keys = append(keys, key)
		}
	}
	rank := func(v glua.LValue) int {
		return cmp.Or(map[glua.LValueType]int{glua.LTNumber: 1, glua.LTString: 2}[v.Type()], 3)
	}
	slices.SortStableFunc(keys, func(a, b glua.LValue) int {
		if a.Type() != b.Type() {
			return cmp.Compare(rank(a), rank(b))
		} else if a.Type() == glua.LTNumber {
			return cmp.Compare(a.(glua.LNumber), b.(glua.LNumber))
		}
		return cmp.Compare(glua.LVAsString(a), glua.LVAsString(b))
	})
	for _, key := range keys[:min(len(keys), max(p.height, p.width)+1)] {
		label := glua.LVAsString(key)
		if !isName(label) || key.Type() != glua.LTString {
			label = "[" + p.atom(key) + "]"
		}
		fields = append(fields, field{label + " = ", rawGet(t, key)})
	}
	return fields
}

// atom returns the text of a value that is not written field by field.
func (p *printer) atom(v glua.LValue) string {
	switch v := v.(type) {
	case glua.LString:
		return quote(string(v))
	case glua.LNumber:
		return strings.ToLower(strings.TrimPrefix(strconv.FormatFloat(float64(v), 'g', 14, 64), "+"))
	case *glua.LTable:
		if slices.Contains(p.path, v) {
			return "<cycle>"
		} else if isPlainTable(p.L, v) {
			return "{…}"
		}
	}
	method, args := p.L.GetMetaField(v, "__tostring"), []glua.LValue{v}
	if echo := p.L.GetMetaField(v, "__echo"); echo != glua.LNil && (!p.whole || method == glua.LNil) {
		method, args = echo, append(args, glua.LNumber(max(p.width-2*len(p.path), p.width/2)), glua.LNumber(p.height))
	}
	if method == glua.LNil {
		if v == glua.LNil || v.Type() == glua.LTBool {
			return v.String()
		}
		return "<" + v.Type().String() + ">" // an address would differ from run to run
	}
	if _, known := p.texts[v]; !known && p.err == nil {
		var results []glua.LValue
		results, p.err = lua.Call(p.ctx, p.L, method, args...)
		p.texts[v] = strings.TrimSuffix(firstOf(results).String(), "\n")
	}
	return p.texts[v]
}

// quote returns a Lua literal for text.
func quote(text string) string {
	out := []byte{'"'}
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		switch char := text[:size]; {
		case r == '"', r == '\\':
			out = append(out, '\\', byte(r))
		case r == '\n', r == '\t', r == '\r':
			out = append(out, source.Printable(char)...)
		case strconv.IsGraphic(r) && (r != utf8.RuneError || size > 1):
			out = append(out, char...)
		default:
			for _, c := range []byte(char) {
				out = fmt.Appendf(out, `\%03d`, c)
			}
		}
		text = text[size:]
	}
	return string(append(out, '"'))
}

// harmless escapes what a terminal would obey, except line ends, tabs and colours.
func harmless(text string) string {
	var out strings.Builder
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		rest, escape := strings.CutPrefix(text, "\x1b[")
		isAllowed := r == '\n' || r == '\t' || escape && strings.HasPrefix(strings.TrimLeft(rest, "0123456789;"), "m")
		if !isAllowed && (r < ' ' || 0x7f <= r && r < 0xa0 || r == utf8.RuneError) {
			out.WriteString(source.Printable(text[:size]))
		} else {
			out.WriteRune(r)
		}
		text = text[size:]
	}
	return out.String()
}

// rawGet returns t[key]. RawGet alone misses an integer key far past the end of the list.
func rawGet(t *glua.LTable, key glua.LValue) glua.LValue {
	if value := t.RawGet(key); value != glua.LNil {
		return value
	}
	return t.RawGetH(key)
}
