-- Trees
local r = expr:parse("id +\n (id)")
is({r.ok, r.method, r:count(), #r.errors, r.rewritten ~= nil}, {true, "ll", 1, 0, true})
local root, paren = r.tree, r.tree:leaves()[3]
is({root.symbol, root.production, root.text, #root.children}, {"E", 1, "id +\n (id)", 3})
is({paren.symbol, paren.line, paren.column, #paren.children}, {"(", 2, 2, 0})
is(paren.production, nil)
is(root.children[1] == root.children[1], true)
is(root.children[1] == root.children[3], false)
is(#ll1:parse("id").tree.children[2].children, 0)
is(sexpr(ll1:to_cnf():parse("id * id * id").tree:original()), sexpr(expr:parse("id * id * id").tree))
is(sexpr(expr:parse("(id + id) * id").tree:ast()), "(* (+ id id) id)")

local seen = {}
root:walk(function(node, depth)
  seen[#seen + 1] = node.symbol .. depth
  return depth < 1
end)
is(seen, {"E0", "E1", "+1", "T1"})
is(root:fold{[1] = function(_, a, _, b) return a .. "&" .. b end, F = function(node) return node.text end}, "id&(id)")
is(expr:parse("id+id").tree:fold{}, {"id", "+", "id"})
fails("no symbol Q", root.fold, root, {Q = print})

-- Derivations
local d = expr:parse("id * id").tree:derivation("rightmost")
is({#d, d.steps[3].production, d.steps[3].form}, "{5 6 {T * id}}")
is(expr:derive{1, 2}.steps[2].form, {"T", "+", "T"})
fails("step 2: the rightmost nonterminal is T, but production 2 is E → T", expr.derive, expr, {1, 2}, "rightmost")
fails('did you mean leftmost?', root.derivation, root, "leftmots")

-- Errors
local e = expr:parse("id + * id").errors[1]
is({e.line, e.column, e.found, e.expected}, "{1 6 * {( id}}")
is(tostring(e), "1:6: unexpected '*'; expected '(' or 'id'\n  id + * id\n       ^")
is(expr:parse({"id", "+"}).errors[1].found, "$")
has(expr:parse({"idd"}).errors[1].message, "did you mean 'id'?")
has(ll.grammar("Z -> Z p"):parse("p").errors[1].message, "no sentences")
local wrong = ll1:table():parse(") id * + id", {recover = true})
is({wrong.ok, #wrong.errors, wrong:count(), #wrong:trees(), wrong.tree.children[1].error}, {false, 2, 0, 0, "skipped"})
has(sexpr(wrong.tree:original()), "(:missing F)")
local block = ll.grammar("S -> { A B } \n A -> a \n B -> b")
has(block:parse("{ }", {recover = true, sync = {A = "}"}}):trace(), "pop A")
has(block:parse("{ }", {recover = true, sync = {"}"}}):trace(), "pop B")

-- Tokens and hooks
local token = ll.example("json"):tokens('[\n "é", 12]')[4]
is({token.symbol, token.text, token.line, token.column}, {"NUMBER", "12", 2, 7})
fails("in the text, at 1:4: unknown character '@'", expr.tokens, expr, "id @")
local hooked = ll.grammar("S -> GROUP S | ε", {scanners = {GROUP = function(text, at)
  if text:sub(at, at) ~= "(" then return nil end
  return text:match("^%b()()", at), "unbalanced"
end}})
is(hooked:parse("(a(b)) ()").tree:leaves()[1].text, "(a(b))")
has(hooked:parse("(()").errors[1].message, "unbalanced")
is(coroutine.wrap(function() return ll.map({"()", "("}, hooked)[2].ok end)(), false)

-- Methods
local cyclic = ll.grammar("Z -> Z Z | t | ε"):parse("t")
is({cyclic.method, cyclic:count() == math.huge, #cyclic:trees(25)}, {"general", true, 25})
is(ll.grammar("S -> S S | a"):parse(("a"):rep(40)):count{exact = true}, "680425371729975800390")
is(ll.grammar("S -> a | a"):parse("a"):count(), 2)
fails("E → E + T", expr.parse, expr, "id", {method = "backtrack"})
fails("max_steps", ll1.parse, ll1, "id + id", {method = "backtrack", max_steps = 5})
fails("ll method cannot parse", function() ll.grammar("S -> S S | a"):parse("a", {method = "ll"}) end)
fails("did you mean general?", expr.parse, expr, "id", {method = "genral"})

-- Traces
local trace = ll1:parse("id"):trace()
is({#trace, trace.steps[2].stack, trace.steps[2].input, trace.steps[2].action}, "{7 {T E' $} {id $} T → F T'}")
has(ll1:parse("id"):trace{top = "right"}, "$ E' T' id")
has(expr:pda():trace("id"), "id, id → ε")
is(ll.grammar("S -> a $"):parse("a $"):trace().steps[1].stack, {"S"})

-- Batches
local verdicts = {}
for i, result in ipairs(ll.map({"id", "id id", {"(", "id", ")"}}, ll1:table())) do verdicts[i] = result.ok end
is(verdicts, {true, false, true})

-- Slips
fails("r.tree:derivation(…)", function() return r:derivation() end)
fails("a field takes a dot", function() return r.tree() end)
fails("tree is a field of a result; write r.tree", function() return r:tree() end)
has(expr:parse("id + id $").errors[1].message, "leave it out")

-- A skipped token maps back to itself.
is(sexpr(ll1:parse(") id", {recover = true}).tree.children[1]:original()), '(:skipped ")")')

-- One mistake gives one message, also where it shows only some tokens later.
for _, method in ipairs{"ll", "general"} do
  is(#ll.example("pl0"):parse("var m = 7, n = 85; var x, y; begin x := m; y := n end.", {recover = true, method = method}).errors, 1)
end

-- Separate mistakes each get their message, also after the start symbol could have ended.
local json = ll.example("json")
for _, method in ipairs{"ll", "general"} do
  for text, columns in pairs{
    ['{"a": 1}, "b": 2 3, "c" 4}'] = {9, 18, 25},
    ['{"a": 1 "b": [1,,2], "c" 3}'] = {9, 17, 26},
  } do
    local found = {}
    for i, e in ipairs(json:parse(text, {recover = true, method = method}).errors) do found[i] = e.column end
    is({method, text, found}, {method, text, columns})
  end
  has(json:parse("1 : : : : :", {recover = true, method = method}).errors[1].message, "the rest of the input was skipped")
end

-- Nodes work as keys, and no array is shared once it has been changed.
local depths = {}
root:walk(function(node, depth) depths[node] = depth end)
collectgarbage()
is({depths[r.tree], depths[root:leaves()[1]]}, {0, 4})
local wide = ll.grammar([[s = { "x" } .]]):parse(("x"):rep(300)).tree
table.remove(wide.children)
is(#wide.children, 300)

-- A fault in a scanner is the script's error, and no verdict on the input.
local function scanning(hook) return ll.grammar("S -> HOOK", {scanners = {HOOK = hook}}):accepts("a") end
fails("arithmetic", scanning, function() return nil + 1 end)
fails("a scanner must give a position", scanning, function() return "a" end)

-- A tree that has been found is shown, even if its rivals are too many to count.
do
  local r = ll.grammar("grammar G; s : item+ ; item : 'a'+ ;"):parse(("a"):rep(300))
  is(#r.tree.children, 1)
  has(r:render("text", {max_items = 1e4}), "one of several trees, which would take long to count")
  is(r:ambiguity().symbol, "s")
  is(ll.grammar("S -> S S | a"):parse("a a"):ambiguity(), nil)
  has(r:render("text", {max_items = 100}), "accepted, and perhaps ambiguous")
end

-- To ask about line ends shows a scanner no text of ours.
do
  local asked = 0
  local g = ll.grammar("%token C /[\\x01-\\x1f]/ \n S -> C W", {scanners = {W = function() asked = asked + 1 end}})
  is(type(g.mentions_cr), "boolean")
  is(asked, 0)
end
