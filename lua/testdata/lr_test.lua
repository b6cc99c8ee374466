-- Precedence and LR tables.
local g = ll.grammar[[
  %left + -
  %left *
  %nonassoc <
  %precedence NEG
  E -> E + E | E - E | E * E | E < E | - E %prec NEG | ( E ) | id
]]
is(#g.precedence, 4)
is({g.precedence[1].assoc, g.precedence[1].terminals, g.productions[5].prec}, {"left", {"+", "-"}, "NEG"})
is(tostring(g.precedence[3]), "%nonassoc <")
is(g.terminals, {"+", "-", "*", "<", "(", ")", "id"})

-- Every way of parsing obeys it.
local want = "(E (E (E id) - (E id)) - (E (E - (E id)) * (E id)))"
local levels = g:expand_precedence()
is(#levels.precedence, 0)
for _, r in ipairs{g:parse("id - id - - id * id"), g:parse("id - id - - id * id", {method = "lr"}),
    g:parse("id - id - - id * id", {method = "ll"}), g:lr("lr1"):parse("id - id - - id * id")} do
  is({sexpr(r.tree), r:count(), #r:trees()}, {want, 1, 1})
end
is(sexpr(g:to_ll1():table():parse("id - id - - id * id").tree:original()), want)
is({g:parse("id").method, g:parse("id", {method = "lr"}).method}, {"general", "lr"})
is({g:accepts("id < id < id"), levels:accepts("id < id < id")}, {false, false})
is(g:parse("id < id < id").errors[1].expected, {"+", "-", "*", "$"})
is({select(2, g:ambiguity())}, {"unambiguous: the grammar is LR(1) after precedence"})
is(g:lr():lost(), {"id", "<", "id", "<", "id"})
has(g:table().conflicts[1].advice, "LL tables do not obey")
printed()
g:left_factor()
has(printed(), "call expand_precedence() first")
is(#ll.grammar("%left + \n E -> E + E | id \n U -> u"):remove_useless().precedence, 1)
fails("production 1, E → E O E", function() ll.grammar("%left + \n %left * \n E -> E O E %prec + | n \n O -> + | *"):expand_precedence() end)

-- Tables
local t = expr:lr("slr")
is({t.ok, t.kind, t.verdict, #t.states, t.grammar == expr}, {true, "slr", "The grammar is SLR(1).", 12, true})
is({t:action(0, "id"), t:action(1, "$"), t:action(2, "+"), t:action(0, "+")}, {{"s5"}, {"acc"}, {"r2"}, {}})
is({t:transition(0, "E"), t:transition(t.states[9], ")"), t:transition(0, "+") == nil}, {1, 11, true})
local items = expr:lr().states[5].items
is({#items, items[1].production, items[1].dot, items[1].kernel, items[2].kernel, items[2].lookaheads}, {7, 5, 1, true, false, {"+", ")"}})
is({t.states[1].number, t.states[1].items[1].production, tostring(t.states[1].items[1])}, {0, 0, "E' → • E"})
is({#expr:lr("lr1").states, #expr:lr("minimal").states, expr:lr("lr0").shift_reduce}, {22, 12, 2})
fails("there is no state 12", t.action, t, 12, "id")
fails('did you mean lalr', expr.lr, expr, "larl")
local ruling = g:lr().settled[1]
is({ruling.lookahead, ruling.production, ruling.outcome, ruling.reason}, {{"+"}, 5, "reduce", "NEG binds tighter than +"})

-- Conflicts
local dangling = ll.grammar("S -> if S | if S else S | a")
local open = dangling:lr()
local c = open.conflicts[1]
is({open.ok, open.shift_reduce, open.reduce_reduce, c.state, c.lookahead, c.kind}, {false, 1, 0, 4, {"else"}, "shift/reduce"})
is({c.actions, open:action(c.state, c.lookahead), c.productions, #c.items}, {{"s5", "r1"}, {"s5", "r1"}, {1}, 2})
is({c.examples, c.points}, {{{"if", "a", "else", "a"}, {"if", "if", "a", "else", "a"}}, {2, 3}})
is({sexpr(c.trees[1]), sexpr(c.trees[2])}, {"(S if (S if (S a) else (S a)))", "(S if (S if (S a)) else (S a))"})
has(c.cause, "dangling else")
has(c.advice, "%precedence else")
fails('choose with g:lr{resolve = "first"}', open.parse, open, "a")
fails('choose with g:lr{resolve = "first"}', open.lost, open)
fails("shift/reduce in state 4 on else", dangling.parse, dangling, "a", {method = "lr"})
is(ll.grammar("%expect 1 \n S -> if S | if S else S | a"):parse("if if a else a", {method = "lr"}):count(), 2)
is(dangling:lr{resolve = "first"}.conflicts[1].chosen, "s5")
is(select(2, dangling:lr{resolve = "first"}:lost{max_length = 9}), "no sentence up to length 9 is lost")
for _, answer in ipairs{"r1", "reduce", 1} do
  is(dangling:lr("lalr", {resolve = function() return answer end}):lost(), {"if", "a", "else", "a"})
end
fails('must be "s5", "r1", "shift" or "reduce"', dangling.lr, dangling, {resolve = function() return "r2" end})
is(select(2, t:lost()), "nothing is lost: the table accepts every sentence")
is(ll.grammar("S -> c | ε | a S S"):table{resolve = "first"}:lost(), {"a"})

-- An action in mid-body is a conflict's cause, and no part of a tree.
local acting = ll.grammar("%%\ns : { a(); } 'x' 'y' | 'x' 'z' | 'w' { b(); } 'z' ;")
has(acting:lr().conflicts[1].cause, "An action in the middle of a body of s")
has(acting:lr().conflicts[1].advice, "Move the action to the end of its body. That settles this, and leaves no conflict.")
is(sexpr(acting:lr{resolve = "first"}:parse("w z").tree), "(s w z)")

-- Classes
local function classes(rules)
  local class = ll.grammar(rules):classify()
  return {class.ll1, class.lr0, class.slr, class.lalr, class.lr1, class.k or "none"}
end
is(classes("S -> a S | b"), {true, true, true, true, true, 1})
is(classes("S -> a b | a"), {false, false, true, true, true, 2})
is(classes("S -> L = R | R \n L -> * R | id \n R -> L"), {false, false, false, true, true, "none"})
is(classes("S -> a A d | b B d | a B e | b A e \n A -> c \n B -> c"), {false, false, false, false, true, 3})
has(g:classify(), "after precedence")

-- Traces and frames
local r = t:parse("id + id")
local move = r:trace().steps[7]
is({move.stack, move.states, move.input, move.kind, move.production}, {{"id", "+", "E", "$"}, {5, 6, 1, 0}, {"$"}, "reduce", 6})
is({#r:trace(), r.moves, #r:frames(), #r:frames{per = "expansion"}}, {10, 10, 10, 7})
has(r:trace(), "0 E 1 + 6 id 5 │")
has(r:trace{top = "left"}, "5 id 6 + 1 E 0 │")
has(r.tree:derivation("rightmost"), "E + id")

-- Every value comes in every format that suits it.
local mending = ll.grammar("P -> P S | S \n S -> ( id ) ; | error ;"):lr()
for _, result in ipairs{r, t:parse("id + + id"), t:parse("( id ? id", {recover = true}), mending:parse("( id id ; ( id ) ;", {recover = true})} do
  for _, format in ipairs{"text", "html", "json", "latex"} do has(result:frames():render(format), "id") end
end
for _, value in ipairs{open, open.states, open.conflicts, c, g:lr().settled, dangling:classify(), dangling:check{lr = true}} do
  for _, format in ipairs{"text", "markdown", "csv", "json", "html", "latex", "svg", "dot"} do
    is(#value:render(format) > 20, true)
  end
end
has(open:automaton():render("json"), '"conflict": true')
is(select(2, t:automaton(9):render("json"):gsub('"from"', "")), 3)

-- Advice writes a token as its yacc file does.
for rules, line in pairs{["%token O N\n%%\ne : e O e | N ;"] = "%left O", ['%token P "+" N\n%%\ne : e "+" e | N ;'] = '%left "+"'} do
  has(ll.grammar(rules, {quiet = true}):lr().conflicts[1].advice, line)
end
is(ll.grammar("S -> a S b | b S a | S S | ε"):lr{resolve = "first"}:lost(), {"a", "b"})
