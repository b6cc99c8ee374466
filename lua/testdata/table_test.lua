local t = expr:table()
is({t.ok, #t.conflicts, t:get("E", "id"), t:get("F", {"("}), t:get("F", "$")}, "{false 4 {1 2} {5} {}}")
local c = t.conflicts[2]
is({c.nonterminal, c.lookahead, c.productions, c.kind, c.examples, c.points}, "{E {id} {1 2} FIRST/FIRST {{id + id} {id}} {0 0}}")
has(c.cause, "left-recursive")
has(c.advice[1], "remove_left_recursion() removes this")
has(c, "• id + id")
has(t:render("text", {numbers = true}), "✗ 1, 2")
has(ll1:table():render("csv", {synch = true}), "synch")
fails("4 conflicts, the first in cell [E, (]", t.parse, t, "id")
fails("resolve", t.generate, t, "go")

-- No conflict is not enough.
is(ll.grammar("Z -> Z p | Z q"):table().ok, false)
has(ll.grammar("Z -> Z p | Z q"):table(), "Z has no sentences")
has(ll.grammar("Z -> Y \n Y -> Y"):table(), "Y is on a cycle")
has(ll.grammar("Z -> a Z | a b Z"):table(), "Z has no sentences")

-- More lookahead
local g = ll.grammar("S -> a A a a | b A b a \n A -> b | ε")
is({g:least_k(), g:least_k{strong = true}, g:table{k = 2, strong = true}.ok}, {2, 3, false})
local t2 = g:table{k = 2}
is({t2.ok, t2.rows, t2:get("A", "b a"), t2:get("A₁", {"b", "a"}), t2:get("A₂", {"b", "a"})}, "{true {S A₁ A₂} {3 4} {3} {4}}")
has(t2:parse("bba"):trace(), "A₂ b a $")
has(select(2, expr:least_k()), "no k at all")
has(select(2, g:least_k{max = 1}), "no k up to 1")

-- Resolving
local dangling = ll.grammar("S -> i S X | a \n X -> e S | ε")
is(sexpr(dangling:table{resolve = "first"}:parse("iiaea").tree), "(S i (S i (S a) (X e (S a))) (X ε))")
local never = dangling:table{resolve = function(conflict) return conflict.productions[2] end}
is({never:accepts("iaea"), never:accepts("iia"), never.conflicts[1].chosen}, {false, true, 4})
fails("would loop", expr.table, expr, {resolve = "first"})
fails("only 3 and 4 compete", dangling.table, dangling, {resolve = function() return 1 end})
fails("mine", dangling.table, dangling, {resolve = function() error("mine") end})

-- In EBNF, conflicts speak of the user's rule.
local ebnf = ll.grammar([[list = "x" { "," "x" } [ "," ] .]])
is(ebnf:table().conflicts[1].nonterminal, "list")
has(ebnf:table().conflicts[1].cause, [[{ "," "x" } in list]])
is(#ebnf:parse("x,x,x,").tree.children, 6)

has(ll1:table():generate("go", {package = "calc"}), "package calc")
has(ll1:table():generate("pseudo"), "procedure E'()")
