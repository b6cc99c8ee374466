-- Wrong guesses at names point to what was meant.
g, t, lr = expr, ll1:table(), expr:lr()
r = g:parse("id")

for code, hint in pairs{
  ['g:trace("id")'] = "a grammar has no trace; did you mean g:parse(input):trace() or g:pda():trace(input)?",
  ["g:conflicts()"] = "did you mean g:table().conflicts or g:lr().conflicts?",
  ["g:is_ll1()"] = "did you mean g:classify().ll1?",
  ["g:isLALR()"] = "did you mean g:classify().lalr?",
  ["g:slr_table()"] = 'did you mean g:lr("slr") or g:classify().slr?',
  ["g:is_ambiguous()"] = "did you mean g:ambiguity()?",
  ["g:follow_set()"] = "did you mean g:follow(A)?",
  ["g:eliminate_left_recursion()"] = "did you mean g:remove_left_recursion()?",
  ["g:parse_tree()"] = "did you mean g:parse(input).tree?",
  ["g:derivation()"] = "did you mean g:parse(input).tree:derivation()?",
  ["g:compare(g)"] = "compare is a function of ll; write ll.compare(g, h)",
  ["ll1:conflicts()"] = "did you mean ll1:table().conflicts",
  ["t:print()"] = "write print(t)",
  ["g:table(2)"] = "too many arguments; the call is g:table([options]), as in\n  print(ll.grammar(",
  ["g:zzz()"] = 'a grammar has no zzz; help("g") lists what it has',
  ["t:first()"] = "did you mean t.grammar:first(symbols)?",
  ["t:advice()"] = "did you mean t.conflicts[1].advice?",
  ["t:to_latex()"] = 'did you mean t:render("latex")?',
  ["r:first()"] = "a result has no first; first is a method of a grammar; write g:first(symbols)",
  ["t:conflicts()"] = "conflicts is a field of a table; write t.conflicts",
  ["r:ok()"] = "ok is a field of a result; write r.ok",
  ['ll.grammar("S -> a"):first()'] = "first needs an argument for symbols; the call is g:first(symbols [, options])",
  ["g:follow()"] = 'as in\n  print(g:follow("T", {k = 2}))\ng:sets() shows them all',
  ['t:get("E")'] = "get needs an argument for lookahead",
  ['x = t["E"]["id"]'] = "a table cannot be indexed; write t:get(A, lookahead)",
  ['A, a = "E", "id" x = t[A][a]'] = "a table cannot be indexed; write t:get(A, lookahead)",
  ["slr = lr x = slr[0].id"] = "write slr:action(state, terminal) or slr:transition(state, symbol)",
  ['t("E", "id")'] = "a table is no function; write t:get(A, lookahead)",
  ['lr:get(0, "id")'] = "did you mean lr:action(state, terminal)?",
  ["g:parse()"] = "parse needs an argument for input",
} do
  fails(hint, loadstring(code))
end

-- A script may still ask whether a value has a member.
is(g.trace, nil)
is(r.tree.tree, nil)
is(t.E and t.E.id, nil)

help(g:classify())
has(printed(), "This record has the fields ll1, lr0, slr, lalr, lr1.")

for topic, entry in pairs{
  ["first+"] = "g:predict(", ["FIRST⁺"] = "g:predict(", ["predict set"] = "g:predict(", ["follow set"] = "g:follow(",
  FIRST = "g:first(", lalr = "g:lr(", ["SLR(1) table"] = "g:lr(", ["%left"] = "g:lr(", ["LL(1)"] = "g:table(",
  ["parse tree"] = "r.tree", ["left recursion"] = "g:remove_left_recursion(", ["item sets"] = "lr.states",
  ["panic mode"] = "its option sync", CNF = "g:to_cnf(", limits = "max_nodes",
} do
  help(topic)
  has(printed(), entry)
end
fails("there is no help on", help, "\255\254 ((")
fails("there is no help on folow; did you mean follow?", help, "folow")

-- A production is given by its number or by its text.
for i, p in ipairs(ll1.productions) do
  is(ll1:predict(tostring(p)), ll1:predict(i))
end
local s = ll.grammar("S -> a S b | '+' | ε | x y | xy", {quiet = true, compact = false})
for text, first in pairs{
  ["S->aSb"] = "a", ["S → '+'"] = "+", ["<S> ::= +"] = "+", ["S -> x y"] = "x", ["S : xy"] = "xy",
  ["S ->"] = "b", ["S -> eps"] = "b",
} do
  is(s:predict(text)[1], first)
end
is(g:derive{"E -> T", 4, "F -> id"}.steps[3].form, {"id"})
is(r.tree:fold{["F -> id"] = function() return 7 end}, 7)
local choice = ll.grammar("S -> a | a b")
is(choice:table{resolve = function() return "S -> a b" end}.conflicts[1].chosen, 2)
is(ll.grammar("E -> E + E | id"):lr{resolve = function() return "E -> E + E" end}.conflicts[1].chosen, "r1")
fails("the grammar has no production E -> F; those of E are:\n  1. E → E + T\n  2. E → T", g.predict, g, "E -> F")
fails("the grammar has no production e -> T: e has no rule; did you mean E?", g.predict, g, "e -> T")
fails('must be its number or its text, such as "A -> a B", not the string "E"', g.predict, g, "E")
local twice = ll.grammar("S -> a bc | ab c", {quiet = true})
fails("several productions are written so", twice.predict, twice, "S -> abc")

-- Help on an option says what takes it, also where a member has the same name.
local function help_on(topic)
  printed()
  help(topic)
  return (printed():gsub("%s+", " "))
end
has(help_on("strong"), "whatever follows it. It is for g:table, g:least_k, g:check.")
has(help_on("k"), "t.k The length of lookahead.")
has(help_on("k"), "The default is 1. It is for g:predicts, g:sets, g:table, g:check.")
has(help_on("theme"), [[Give "light" (the default), "dark" or "print". It is for the output of any value]])
has(help_on("timeout"), "max_nodes")
