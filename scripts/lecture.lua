-- Makes the figures of a lecture on top-down parsing, in the folder lecture.
--
--   lookahead examples lecture [EXTENSION [THEME]]
--
-- The extension is svg, png, pdf or tex, and the theme light, dark or print.

local extension, theme = ...
extension = extension or "svg"

local count = 0
local function save(value, name, options)
  options = options or {}
  options.theme = theme
  count = count + 1
  local path = ("lecture/%02d-"):format(count) .. name .. (name:find(".", 1, true) and "" or "." .. extension)
  value:save(path, options)
  print(path)
end

-- Grammars, derivations and trees
local g = ll.example("expr")
local input = "id + id * id"
local tree = g:parse(input).tree
save(g, "grammar", {numbers = true})
save(tree:derivation("leftmost"), "leftmost", {as = "forms"})
save(tree:derivation("rightmost"), "rightmost")
save(tree:derivation("leftmost"):frames(), "derivation.html")
save(ll.side_by_side({tree, tree:ast()}, {captions = {"parse tree", "syntax tree"}}), "abstraction")

-- Ambiguity
local dangling = ll.grammar("S -> if c then S | if c then S else S | a")
save(dangling:ambiguity(), "dangling-else", {align_leaves = true})

-- Guessing, and taking guesses back
local cad = ll.grammar("S -> c A d \n A -> a b | a"):parse("cad", {method = "backtrack"})
save(cad:trace(), "backtracking")
save(cad:frames(), extension == "tex" and "guesses" or "guesses/%02d." .. extension)

-- Why the expression grammar cannot be predicted, and the cure
local h = g:remove_left_recursion()
save(g:table(), "conflicts")
save(h:steps(), "rewriting")
save(h:sets{rounds = true}, "passes")
save(h:sets{nullable = true}, "sets")
save(h:why("follow", "F", "+"), "why")

-- The predictive parser
local t = h:table()
local r = t:parse(input)
save(t, "table")
save(r:trace(), "trace")
save(r:frames(), "parse.html")
save(r:frames{per = "expansion"}, "parse.tex", {standalone = true})
save(ll.side_by_side({r.tree, r.tree:original()}, {captions = {"as parsed", "mapped back"}}), "original")

-- Errors
local wrong = t:parse(") id * + id", {recover = true})
save(t, "synch", {synch = true})
save(wrong:trace(), "recovery")
save(wrong.tree, "error-tree")

-- Automata, as DOT for Graphviz to draw, and the parser as a program
save(h:diagrams(), "diagrams.dot")
save(g:pda(), "pda.dot")
save(g:graph(), "uses.dot")
ll.write("lecture/parser.txt", t:generate("pseudo"))
print("lecture/parser.txt")
