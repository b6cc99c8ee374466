package vm

import (
	"math"

	lua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/ast"
)

// modulo is Lua's a % b, which is defined as a - floor(a/b)*b. Gopher-lua computes
// the exact remainder, which differs where a/b is rounded or b is infinite.
func modulo(a, b float64) float64 {
	return a - float64(math.Floor(a/b)*b) // the conversion forbids a fused multiply-add
}

// operators has the event and the meaning of each arithmetic operator.
var operators = []struct {
	sign, event string
	apply       func(a, b float64) float64
}{
	{"+", "__add", func(a, b float64) float64 { return a + b }},
	{"-", "__sub", func(a, b float64) float64 { return a - b }},
	{"*", "__mul", func(a, b float64) float64 { return a * b }},
	{"/", "__div", func(a, b float64) float64 { return a / b }},
	{"%", "__mod", modulo},
	{"^", "__pow", math.Pow},
	{"", "__unm", func(a, _ float64) float64 { return -a }},
}

// arithmetic rewrites an operation. It works out a % of constants, which the compiler would get wrong.
func (r *rewriter) arithmetic(e *ast.ArithmeticOpExpr) ast.Expr {
	e.Lhs, e.Rhs = r.expr(e.Lhs), r.expr(e.Rhs)
	if e.Operator != "%" {
		return e
	}
	n, ok := folded(e)
	switch {
	case !ok:
		return e
	case math.IsNaN(n): // it has no numeral
		return at(e, &ast.ArithmeticOpExpr{Lhs: r.number(e, 0), Operator: "/", Rhs: r.number(e, 0)})
	}
	return r.number(e, n)
}

// folded returns the value of an expression that the compiler would work out itself.
func folded(e ast.Expr) (float64, bool) {
	switch e := e.(type) {
	case *ast.NumberExpr:
		return parseNumber(e.Value)
	case *ast.UnaryMinusOpExpr:
		n, ok := folded(e.Expr)
		return -n, ok
	case *ast.ArithmeticOpExpr:
		a, leftOK := folded(e.Lhs)
		b, rightOK := folded(e.Rhs)
		for _, op := range operators {
			if op.sign == e.Operator && leftOK && rightOK {
				return op.apply(a, b), true
			}
		}
	}
	return 0, false
}

// addArithmetic gives strings the operators that read them as Lua numerals.
// Left alone, gopher-lua reads them as Go's, where "010" is eight.
func addArithmetic(L *lua.LState, metatable *lua.LTable) {
	for _, op := range operators {
		metatable.RawSetString(op.event, NewFunction(L, func(L *lua.LState) int {
			left, right := L.Get(1), L.Get(L.GetTop())
			a, leftOK := asNumber(left)
			b, rightOK := asNumber(right)
			if leftOK && rightOK {
				return push(L, lua.LNumber(op.apply(a, b)))
			}
			if method := L.GetMetaField(right, op.event); method != lua.LNil && right.Type() != lua.LTString {
				return push(L, call1(L, method, left, right))
			}
			if leftOK {
				left = right
			}
			raisef(L, "attempt to perform arithmetic on a %s value", left.Type())
			return 0
		}))
	}
}
