package lua

import (
	"cmp"
	"sync"

	glua "github.com/yuin/gopher-lua"
)

// Everything that scripts can call is declared once, as a member of a class. The
// declaration gives its behaviour, the checks of its options, its help, its
// completions and its entry in the reference. graphs.go is a short example.

// A class is one kind of value.
type class struct {
	name     string // such as "grammar"
	variable string // what examples call one, such as "g"
	task     task
	about    string
	members  []*member
	// lookup names the calls that serve a user who tries v[symbol]. It may be empty.
	lookup string
	// isTable marks a class of real Lua tables, which get only methods from it.
	isTable bool

	// show gives the view of a value. All classes but that of ll itself have it.
	show func(c *call, self any, request request) picture
	// showOptions are the class's own options of render, save and show.
	showOptions []*parameter
	// ignoredOptions mean nothing to the class. Those calls accept them, since scripts may rely on that.
	ignoredOptions []*parameter

	// These may be nil.
	length  func(self any) int                   // gives #v
	symbols func(self any) []string              // gives the names to complete in strings
	frames  func(c *call, self any) *framesValue // gives what step(v) shows
}

// A member is a function, a method or a field.
type member struct {
	name string
	// params are the arguments. A table of options may follow them. See parameter.go.
	params, options []*parameter
	// ignoredOptions are accepted, and not shown in the help.
	ignoredOptions []*parameter
	// returns is the shape of what it gives, unless that is a number, a boolean or of no one shape.
	returns shape
	// about is a few sentences. The first must make sense alone, since help(v) lists only that one.
	about string
	// example is Lua that prints or saves something. It may use the variables of examplePrelude.
	example string
	// forAll names the method that answers for every argument at once, as sets does for first.
	forAll string
	// callsBack marks a call that spends its time in the script's own functions, and so shows no progress.
	callsBack bool
	// hasConventions marks a call that takes a course's conventions. The value that it gives keeps them.
	hasConventions bool

	// The functions below fill these in.
	isField bool
	task    task
	class   *class
	run     func(c *call, self any)
}

// A task is what users want a call for. Its text is a heading of the reference.
type task string

const (
	readingTask   task = "Reading grammars"
	setsTask      task = "Sets"
	rewritingTask task = "Rewriting"
	llTask        task = "LL tables"
	lrTask        task = "LR tables"
	parsingTask   task = "Parsing"
	treesTask     task = "Trees and derivations"
	languageTask  task = "Searching the language"
	outputTask    task = "Pictures and output"
	batchTask     task = "Batches"
	helpTask      task = "Help"
)

// function declares a function of ll.
func function(m member, run func(c *call)) *member {
	m.run = func(c *call, _ any) { run(c) }
	return &m
}

// method declares a method of values of type T.
func method[T any](m member, run func(c *call, self T)) *member {
	m.run = func(c *call, self any) { run(c, self.(T)) }
	return &m
}

// field declares a field of values of type T. Its value is computed when it is asked for.
func field[T any](name string, returns shape, about string, get func(c *call, self T) glua.LValue) *member {
	m := member{name: name, returns: returns, about: about, isField: true}
	return method(m, func(c *call, self T) { c.give(get(c, self)) })
}

// textField, numberField and boolField declare a field that is never nil, and whose reading cannot fail.
func textField[T any](name, about string, get func(T) string) *member {
	return field(name, aString, about, func(_ *call, self T) glua.LValue { return glua.LString(get(self)) })
}

func numberField[T any](name, about string, get func(T) int) *member {
	return field(name, noShape, about, func(_ *call, self T) glua.LValue { return glua.LNumber(get(self)) })
}

func boolField[T any](name, about string, get func(T) bool) *member {
	return field(name, noShape, about, func(_ *call, self T) glua.LValue { return glua.LBool(get(self)) })
}

// under gives members a task. Any other member has the task of its class.
func under(t task, members ...*member) []*member {
	for _, m := range members {
		m.task = t
	}
	return members
}

// shows adapts a typed function to class.show.
func shows[T any](show func(c *call, self T, r request) picture) func(*call, any, request) picture {
	return func(c *call, self any, r request) picture { return show(c, self.(T), r) }
}

// member returns the member of that name, or nil.
func (cl *class) member(name string) *member {
	for _, m := range cl.members {
		if m.name == name {
			return m
		}
	}
	return nil
}

func (cl *class) names() []string {
	var names []string
	for _, m := range cl.members {
		names = append(names, m.name)
	}
	return names
}

// isModule reports whether cl is the class of ll itself.
func (cl *class) isModule() bool { return cl.show == nil }

// subject names a value of the class in a message.
func (cl *class) subject() string {
	if cl.isModule() {
		return cl.variable
	}
	return "a " + cl.name
}

// define fills in the class of a shape. The shapes are made first, since the classes refer to each other.
func define(s shape, cl class) *class {
	*s.class = cl
	return s.class
}

// classes returns every class, and defines them on first use. It is set in init, since help refers to it.
var classes func() []*class

func init() { classes = sync.OnceValue(defineClasses) }

func defineClasses() []*class {
	all := []*class{
		functionsClass(), grammarClass(), setsClass(), diagnosisClass(),
		tableClass(), conflictClass(), lrClass(), stateClass(), lrConflictClass(),
		resultClass(), treeClass(), derivationClass(), traceClass(), framesClass(), tokenClass(),
		pdaClass(), gridClass(), figureClass(), dataClass(),
	}
	for _, cl := range all {
		if !cl.isModule() {
			cl.members = append(cl.members, outputMethods(cl)...)
		}
		for _, m := range cl.members {
			m.class, m.task = cl, cmp.Or(m.task, cl.task)
		}
	}
	return all
}
