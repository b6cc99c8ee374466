is(require("lookahead") == ll, true)

-- Fields
is({expr.start, expr.nonterminals, expr.terminals, expr.notes}, "{E {E T F} {+ * ( ) id} {}}")
local p = expr.productions[5]
is({p.number, p.lhs, p.rhs, tostring(p)}, "{5 F {( E )} F -> ( E )}")
table.sort(expr.terminals)
is(expr.terminals[1], "+")
fails("cannot be changed", function() expr.start = "T" end)

-- From data
is(ll.grammar{{"S", "a", "S"}, {"S"}}, "S -> a S | ε")
is(ll.grammar{{"A", "a"}, {"S", "A", "$"}, start = "S"}:follow("A"), {"$"})
is(ll.grammar{{"S", "'S'", "$", 1}}.terminals, {"'S'", "'$'", "1"})
is(ll.grammar(expr.productions), tostring(expr))
fails("production 2 must be an array", ll.grammar, {{"S"}, "S"})
fails("did you mean start?", ll.grammar, {{"S"}, strat = "S"})
fails("the grammar has no rules", ll.grammar, {})

-- Notes go to standard error, and errors point into the script.
printed()
has(ll.grammar("S -> aSb | ab").notes[1], "compact")
has(printed(), "note: grammar_test.lua:22:")
ll.grammar("S -> aSb | ab", {quiet = true})
is(ll.grammar("S -> aSb | ab", {compact = false}).terminals, {"aSb", "ab"})
is(printed(), "")
fails("grammar_test.lua:30:10: this quote is never closed", function()
  ll.grammar[[
    S -> a
    S -> "b
  ]]
end)
fails("in the grammar, at 1:6", ll.grammar, "S -> " .. '"b')

-- Sets
is({ll1:nullable(), ll1:first("E'"), ll1:first{"T'", "E'"}, ll1:first("T' F"), ll1:first{}}, "{{E' T'} {+ ε} {+ * ε} {* ( id} {ε}}")
is({ll1:follow("F"), ll1:predict(3), ll1:follow("E′")}, "{{+ * ) $} {) $} {) $}}")
is(ll1:first("E'", {k = 2}), "{{+ (} {+ id} {}}")
is(expr:follow("E", {k = 2}), "{{+ (} {+ id} {) +} {) *} {) )} {) $} {$}}")
is(tostring(ll1:first("E'")), "{ +, ε }")
is(ll1:first("E'"):render("text", {epsilon = "λ"}), "{ +, λ }\n")
has(ll1:sets{nullable = true}, "E' │ yes      │ { + }")
has(ll1:sets{rounds = true}, "new: ( id")
has(ll1:constraints(), "FOLLOW(E) ⊆ FOLLOW(E')")
is(ll1:why("follow", "F", "+")[3].fact, "+ ∈ FOLLOW(F)")
is(ll1:why("nullable", "T'")[1].production, 6)
is({select(2, ll1:why("first", "E", "+"))}, {"+ is not in FIRST(E)"})

-- Diagnostics
local d = ll.grammar("S -> B S a | b | Z \n B -> c | ε \n Z -> Z \n U -> u"):diagnose()
is({d.ok, d.unreachable, d.unproductive, d.cyclic, d.left_recursive}, "{false {U} {Z} {Z} {S Z}}")
is({d.problems[3].symbol, d.problems[3].how, d.problems[3].path, d.problems[3].productions}, "{S hidden {S S} {1}}")
is(expr:left_recursive(), {"E", "T"})

-- Transforms
is(ll1:remove_left_recursion() == ll1, true)
is({#ll1:steps(), ll1:steps()[1].before, #expr:steps()}, "{2 {E → E + T | T} 0}")
is(#ll1:remove_epsilon():steps() > 2, true)
fails("no sentences", function() ll.grammar("Z -> Z p | Z q"):remove_left_recursion() end)
local none, why = ll.grammar("S -> i S | i S e S | a"):to_ll1()
is(none, nil)
has(why, "FIRST/FOLLOW conflict is left in S' on e")

-- Files read back as the same grammar.
for _, name in ipairs(ll.example()) do
  local g = ll.example(name)
  for _, extension in ipairs{"grammar", "BNF", "json"} do
    is(ll.load(g:save("saved/" .. name .. "." .. extension)), tostring(g))
  end
end
is(ll.load(expr:save("expr.y")), tostring(expr))

-- Mistakes name the nearest valid thing.
fails("a grammar has no tabel; did you mean table?", function() return expr:tabel() end)
fails("call it with a colon, as in g:table(…)", function() return expr.table() end)
fails("call it with a dot", function() return ll:example("expr") end)
fails("ll has no gramar; did you mean grammar?", function() return ll.gramar end)
fails("table has no option strnog; did you mean strong?", expr.table, expr, {strnog = true})
fails("no symbol idd; did you mean id?", expr.first, expr, "idd")
fails("id is a terminal", expr.follow, expr, "id")
fails("there is no production 7", expr.predict, expr, 7)
fails("k must be from 1 to 30", expr.table, expr, {k = 0})
fails("too many arguments; the call is g:first(symbols [, options])", expr.first, expr, "E", "T")
fails("did you mean json?", ll.example, "jsno")
is(expr.nothing_like_it, nil)
