package vm

import (
	"slices"
	"strconv"

	lua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/ast"
)

// A rewriter replaces the constructs that gopher-lua compiles or runs wrongly
// with equivalent ones that it gets right. The variables that it adds have
// names in parentheses, which no script can spell.
type rewriter struct {
	useHelpers bool // the state has the functions of helpers.go
	depth      int
	// These count the functions and the breaks so far. They tell whether a loop's body holds any.
	functions, breaks int
	labels            int // of the function that is being rewritten; see jumps.go

	// These serve constants.go.
	shown  *shownConstants // of the function that is being rewritten
	hidden []hiddenConstant
	locals map[string]bool // every name that has been declared local so far, in any scope
}

// A rewriteError is the panic by which the rewriter reports a syntax error.
type rewriteError struct {
	line    int
	message string
}

// maxNesting bounds the recursion of the rewriter and of the compiler. Each
// operator of a chain and each elseif counts as a level.
const maxNesting = 2000

func (r *rewriter) enter(n ast.PositionHolder) {
	r.countLabels(n)
	r.depth++
	if r.depth > maxNesting {
		panic(rewriteError{n.Line(), "chunk has too many syntax levels"})
	}
}

// function rewrites the body of a function or a chunk.
func (r *rewriter) function(parameters []string, body []ast.Stmt) []ast.Stmt {
	outerShown, outerLabels := r.shown, r.labels
	r.labels = 0
	r.shown = &shownConstants{values: map[lua.LValue]bool{}}
	r.declare(parameters...)
	body = r.block(body)
	r.shown, r.labels = outerShown, outerLabels
	return body
}

func (r *rewriter) declare(names ...string) {
	for _, name := range names {
		r.locals[name] = true
	}
}

func (r *rewriter) block(stmts []ast.Stmt) []ast.Stmt {
	rewritten := make([]ast.Stmt, 0, len(stmts))
	for _, s := range stmts {
		wasHiding := r.shown.hiding
		r.enter(s)
		s = r.stmt(s)
		r.depth--
		// The padding goes before the innermost statement that holds the first hidden constant.
		if r.shown.hiding && !wasHiding && !r.shown.padded {
			r.shown.padded = true
			rewritten = append(rewritten, padding(s))
		}
		rewritten = append(rewritten, s)
	}
	return rewritten
}

func (r *rewriter) stmt(s ast.Stmt) ast.Stmt {
	functions, breaks := r.functions, r.breaks
	switch s := s.(type) {
	case *ast.AssignStmt:
		r.exprs(s.Lhs)
		r.exprs(s.Rhs)
		return assignment(s)
	case *ast.LocalAssignStmt:
		r.declare(s.Names...)
		r.exprs(s.Exprs)
		// "local f = function" is compiled as "local function f", whose body
		// sees the new f. Only the latter is parsed with a last line.
		if len(s.Exprs) == 1 && s.LastLine() == 0 {
			if _, ok := s.Exprs[0].(*ast.FunctionExpr); ok {
				s.Exprs = append(s.Exprs, at(s, &ast.NilExpr{}))
			}
		}
		return s
	case *ast.FuncCallStmt:
		s.Expr = r.expr(s.Expr)
		return s
	case *ast.DoBlockStmt:
		s.Stmts = r.block(s.Stmts)
		return s
	case *ast.IfStmt:
		s.Condition = r.expr(computed(s.Condition))
		s.Then = r.block(s.Then)
		s.Else = r.block(s.Else)
		return s
	case *ast.FuncDefStmt:
		r.definition(s)
		return s
	case *ast.ReturnStmt:
		r.exprs(s.Exprs)
		return s
	case *ast.BreakStmt:
		r.breaks++
		return guardedBreak(s)
	case *ast.GotoStmt:
		r.breaks++
		return s
	case *ast.WhileStmt:
		if _, endless := s.Condition.(*ast.TrueExpr); !endless {
			s.Condition = computed(s.Condition)
		}
		s.Condition = r.expr(s.Condition)
		s.Stmts = r.block(s.Stmts)
	case *ast.RepeatStmt:
		s.Stmts = r.block(s.Stmts)
		s.Condition = r.expr(s.Condition)
	case *ast.NumberForStmt:
		r.declare(s.Name)
		s.Init, s.Limit = r.expr(s.Init), r.expr(s.Limit)
		if s.Step != nil {
			s.Step = r.expr(s.Step)
		}
		s.Stmts = r.block(s.Stmts)
	case *ast.GenericForStmt:
		r.declare(s.Names...)
		r.exprs(s.Exprs)
		s.Stmts = r.block(s.Stmts)
	default:
		return s
	}
	return loop(s, r.functions > functions && r.breaks > breaks)
}

// definition rewrites "function name() end". The name of a method cannot be
// hidden (see constants.go), so "a:m()" then becomes "a.m(self)".
func (r *rewriter) definition(s *ast.FuncDefStmt) {
	name := s.Name
	if name.Func == nil && r.shown.hides(lua.LString(name.Method)) {
		name.Func = at(s, &ast.AttrGetExpr{Object: name.Receiver, Key: at(s, &ast.StringExpr{Value: name.Method})})
		s.Func.ParList.Names = slices.Insert(s.Func.ParList.Names, 0, "self")
	}
	if name.Func == nil {
		name.Receiver = r.expr(name.Receiver)
	} else {
		name.Func = r.expr(name.Func)
	}
	r.expr(s.Func)
}

// loop repairs two faults: "for k in next, t" starts from whatever its unset
// registers hold, and a break leaves the upvalues of inner blocks open.
func loop(s ast.Stmt, mayLeaveUpvalues bool) ast.Stmt {
	var before []ast.Stmt
	if mayLeaveUpvalues {
		// A block with a captured variable closes all upvalues above it at its end.
		capture := at(s, &ast.FunctionExpr{
			ParList: &ast.ParList{},
			Stmts:   []ast.Stmt{at(s, &ast.ReturnStmt{Exprs: variables(s, "(loop)")})},
		})
		before = append(before, at(s, &ast.LocalAssignStmt{Names: []string{"(loop)"}, Exprs: []ast.Expr{capture}}))
	}
	if f, ok := s.(*ast.GenericForStmt); ok && (len(f.Exprs) > 1 || !isMultiple(f.Exprs[0])) {
		names := []string{"(iterator)", "(state)", "(control)"}
		before = append(before, at(s, &ast.LocalAssignStmt{Names: names, Exprs: f.Exprs}))
		f.Exprs = variables(s, names...)
	}
	if before == nil {
		return s
	}
	return at(s, &ast.DoBlockStmt{Stmts: append(before, s)})
}

// assignment evaluates everything before it stores anything. The compiler
// builds a value in the register of the local variable that gets it, where the
// rest of the statement then reads it too early.
func assignment(s *ast.AssignStmt) ast.Stmt {
	if len(s.Lhs) == 1 && len(s.Rhs) == 1 {
		_, toName := s.Lhs[0].(*ast.IdentExpr)
		if _, logical := s.Rhs[0].(*ast.LogicalOpExpr); !logical || !toName {
			return store(s, s.Lhs[0], s.Rhs[0])
		}
	}
	var names []string
	var values []ast.Expr
	temporary := func() ast.Expr {
		names = append(names, "(temporary "+strconv.Itoa(len(names))+")")
		return variables(s, names[len(names)-1])[0]
	}
	for _, target := range s.Lhs {
		if field, ok := target.(*ast.AttrGetExpr); ok {
			values = append(values, field.Object)
			field.Object = temporary()
			if _, constant := field.Key.(*ast.StringExpr); !constant {
				values = append(values, field.Key)
				field.Key = temporary()
			}
		}
	}
	stmts := make([]ast.Stmt, len(s.Lhs)+1)
	for i, target := range s.Lhs {
		stmts[len(s.Lhs)-i] = store(s, target, temporary()) // from the right, as in Lua
	}
	stmts[0] = at(s, &ast.LocalAssignStmt{Names: names, Exprs: append(values, s.Rhs...)})
	return at(s, &ast.DoBlockStmt{Stmts: stmts})
}

// store returns the statement "target = value".
func store(s ast.Stmt, target, value ast.Expr) ast.Stmt {
	// In parentheses these would be evaluated in the variable's own register,
	// and overwrite the variables above it.
	switch value := value.(type) {
	case *ast.FuncCallExpr:
		value.AdjustRet = false
	case *ast.Comma3Expr:
		value.AdjustRet = false
	}
	return at(s, &ast.AssignStmt{Lhs: []ast.Expr{target}, Rhs: []ast.Expr{value}})
}

func (r *rewriter) exprs(list []ast.Expr) {
	for i, e := range list {
		list[i] = r.expr(e)
	}
}

func (r *rewriter) expr(e ast.Expr) ast.Expr {
	r.enter(e)
	defer func() { r.depth-- }()
	switch e := e.(type) {
	case *ast.NumberExpr:
		// The compiler reads 0010 as octal, and 1e999 and 1e+ as NaN.
		n, ok := parseNumber(e.Value)
		if !ok {
			panic(rewriteError{e.Line(), "malformed number near " + strconv.Quote(e.Value)})
		}
		return r.number(e, n)
	case *ast.StringExpr:
		e.Value = r.text(e, e.Value)
	case *ast.IdentExpr:
		if !r.locals[e.Value] {
			e.Value = r.text(e, e.Value)
		}
	case *ast.AttrGetExpr:
		e.Object, e.Key = r.expr(e.Object), r.expr(e.Key)
	case *ast.TableExpr:
		return r.table(e)
	case *ast.FuncCallExpr:
		r.call(e)
	case *ast.LogicalOpExpr:
		e.Lhs, e.Rhs = r.expr(computed(e.Lhs)), r.expr(e.Rhs)
	case *ast.RelationalOpExpr:
		e.Lhs, e.Rhs = r.expr(e.Lhs), r.expr(e.Rhs)
	case *ast.ArithmeticOpExpr:
		return r.arithmetic(e)
	case *ast.StringConcatOpExpr:
		return r.concatenation(e)
	case *ast.UnaryMinusOpExpr:
		e.Expr = r.expr(e.Expr)
	case *ast.UnaryNotOpExpr:
		e.Expr = r.expr(e.Expr)
	case *ast.UnaryLenOpExpr:
		e.Expr = r.expr(e.Expr)
	case *ast.FunctionExpr:
		r.functions++
		e.Stmts = r.function(e.ParList.Names, e.Stmts)
	}
	return e
}

func (r *rewriter) call(e *ast.FuncCallExpr) {
	if e.Func == nil {
		e.Receiver = r.expr(e.Receiver)
		e.Method = r.text(e, e.Method)
	} else {
		e.Func = r.expr(e.Func)
		// Messages name the function that is called, even if that name is hidden.
		name := e.Func
		if field, ok := name.(*ast.AttrGetExpr); ok {
			name = field.Key
		}
		if name.Line() < 0 {
			r.mark(e, r.hiddenAt(name.Line()).value)
		}
	}
	r.exprs(e.Args)
}

// concatenation turns a chain such as a .. b .. c into one call of a helper.
func (r *rewriter) concatenation(e *ast.StringConcatOpExpr) ast.Expr {
	if !r.useHelpers {
		e.Lhs, e.Rhs = r.expr(e.Lhs), r.expr(e.Rhs)
		return e
	}
	operands := []ast.Expr{e.Lhs}
	last := e.Rhs
	for {
		link, continues := last.(*ast.StringConcatOpExpr)
		if !continues {
			break
		}
		operands = append(operands, link.Lhs)
		last = link.Rhs
	}
	operands = append(operands, single(last))
	r.exprs(operands)
	return callHelper(e, concatHelper, operands...)
}

// isMultiple reports whether e may give any number of values.
func isMultiple(e ast.Expr) bool {
	switch e := e.(type) {
	case *ast.FuncCallExpr:
		return !e.AdjustRet
	case *ast.Comma3Expr:
		return !e.AdjustRet
	}
	return false
}

// single cuts e to one value, as parentheses do.
func single(e ast.Expr) ast.Expr {
	switch e := e.(type) {
	case *ast.FuncCallExpr:
		e.AdjustRet = true
	case *ast.Comma3Expr:
		e.AdjustRet = true
	}
	return e
}

// callHelper calls a string constant, which Host.link replaces by the helper.
// So a helper needs no variable, and works in any environment.
func callHelper(place ast.PositionHolder, name string, args ...ast.Expr) ast.Expr {
	return at(place, &ast.FuncCallExpr{Func: at(place, &ast.StringExpr{Value: name}), Args: args, AdjustRet: true})
}

func variables(place ast.PositionHolder, names ...string) []ast.Expr {
	list := make([]ast.Expr, len(names))
	for i, name := range names {
		list[i] = at(place, &ast.IdentExpr{Value: name})
	}
	return list
}

// at gives a new node the lines of place.
func at[N ast.PositionHolder](place ast.PositionHolder, node N) N {
	node.SetLine(place.Line())
	node.SetLastLine(max(place.LastLine(), place.Line()))
	return node
}
