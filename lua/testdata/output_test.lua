-- Every value comes in the formats that suit it, whatever its symbols are.
local awkward = {"\\", '"', "&amp;", "<script>", "]", "%", "_", "|", "\t", "node", "=1+1"}
local data = {{"S", "X", "S"}, {"S"}, {"S", "node"}}
for _, name in ipairs(awkward) do data[#data + 1] = {"X", name} end
local g = ll.grammar(data)
local t = g:table{resolve = "first"}
local r = t:parse(awkward)
local tables = {g, g.productions, g:sets(), g:sets{rounds = true}, g:constraints(), g:why("first", "S", "%"), g:table(), g:check(),
  t.conflicts, t.conflicts[1], g:remove_epsilon():steps(), r:trace(), r.tree:derivation(), g:sentences(), g:first("S"), ll.grid{awkward}}
local trees = {r, r.tree, r.tree:ast(), r.tree:derivation(), g:ambiguity(), ll.side_by_side{r.tree, r.tree}, g:parse("node"):trees()}
local function try(values, formats)
  for _, value in ipairs(values) do
    for format in formats:gmatch("%S+") do
      local text = value:render(format)
      assert(#text > 0 and not (format:find("^[hs][tv]") and text:find("<script>", 1, true)), format)
      is(text == value:render(format), true)
    end
  end
end
try(tables, "text markdown csv json html latex svg dot")
try(trees, "text markdown json html latex svg dot sexpr")
try({g:pda(), g:diagrams(), g:graph()}, "text json dot")
try({r:frames(), r.tree:derivation():frames()}, "text json latex")
try({g:diagnose(), t:parse("?"), t:parse("?").errors, ll.compare(g, g)}, "text markdown json html")

-- Frames: one for each row of the trace, all of one size.
local parsed = ll1:table():parse("id + id")
local paths = parsed:frames():save("deep/er/step-%02d.svg")
is({#paths, #parsed:frames(), #parsed:frames{per = "expansion"}, paths[1]}, {#parsed:trace(), 13, 10, "deep/er/step-01.svg"})
for _, path in ipairs(paths) do is(ll.read(path):match("viewBox=%b\"\""), ll.read(paths[1]):match("viewBox=%b\"\"")) end
fails("step-%02d.png", function() parsed:frames():save("step.png") end)
has(ll.read(parsed:frames():save("steps.html")), "<!DOCTYPE html>")
has(ll.grammar("S -> a b | a c"):parse("ac", {method = "backtrack"}):frames(), "b (abandoned)")
has(ll1:parse(") id", {recover = true}):frames(), ") (skipped)")

-- Options
local tree = expr:parse("id * id").tree
is(select(2, tree:render("text", {highlight = "F"}):gsub("◄", "")), 2)
is(select(2, tree:render("text", {highlight = {tree, "*"}}):gsub("◄", "")), 2)
is(select(2, tree:render("text", {highlight = function(node) return node.column > 1 end}):gsub("◄", "")), 3)
has(tree:render("json", {numbers = "rightmost"}):gsub("%s", ""), '"symbol":"F","role":"nonterminal","order":3')
has(ll1:render("text", {epsilon = "λ"}), "E' -> + T E' | λ")
has(ll1:table():render("text", {epsilon = "λ"}), "E' → λ")
has(ll1:steps():render("text", {epsilon = "λ"}), "| λ")
has(expr:parse("id"):trace(), "rewritten")
fails("did you mean dark?", tree.render, tree, "svg", {theme = "drak"})
fails("a tree cannot be written as csv", tree.render, tree, "csv")

-- Grids
local grid = ll.grid({{"=1+1", -3}, {name = {"a", "b"}, n = 2.5}}, {header = {"name", "n"}})
is(grid:render("csv"):gsub("\r", ""), "name,n\n'=1+1,-3\na b,2.5\n")
has(grid:render("csv", {raw = true}), "\n=1+1")
fails("did you mean name?", ll.grid, {{nmae = 1}}, {header = {"name"}})

-- A failed save leaves the old file whole.
ll.write("kept.svg", "old")
fails("depth", function() expr:parse(("id+"):rep(2000) .. "id").tree:save("kept.svg") end)
is(ll.read("kept.svg"), "old")

-- A range that covers \r asks for line ends as they are.
is(ll.grammar("pair = 2CTL", {notation = "abnf"}).mentions_cr, true)
is(ll.grammar("line = *VCHAR LF", {notation = "abnf"}).mentions_cr, false)

-- A legacy code page does not pass in silence.
ll.write("latin.txt", "é\ncaf\233")
printed()
is(#ll.read("latin.txt"), 7)
has(printed(), "note: latin.txt:2:4: the byte \\xE9 is not UTF-8")
fails("no symbol Q", tree.render, tree, "svg", {highlight = "Q"})
