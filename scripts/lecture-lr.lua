-- Makes the figures of a lecture on bottom-up parsing, in the folder lecture-lr.
--
--   lookahead examples lecture-lr [EXTENSION [THEME]]
--
-- The extension is svg, png, pdf or tex, and the theme light, dark or print.

local extension, theme = ...
extension = extension or "svg"

local count = 0
local function save(value, name, options)
  options = options or {}
  options.theme = theme
  count = count + 1
  local path = ("lecture-lr/%02d-"):format(count) .. name .. (name:find(".", 1, true) and "" or "." .. extension)
  value:save(path, options)
  print(path)
end

-- Graphviz draws automata. Without it they are saved as DOT, to be drawn elsewhere.
local function save_automaton(t, name)
  local drawn = extension ~= "tex" and pcall(function() t:automaton(0):render("svg") end)
  save(t:automaton(), drawn and name or name .. ".dot")
end

-- Shifting and reducing: a rightmost derivation, backwards
local g = ll.example("expr")
local slr = g:lr("slr")
local r = slr:parse("id * id + id")
save(g, "grammar", {numbers = true})
save(r.tree:derivation("rightmost"), "rightmost", {as = "forms"})
save(r:frames(), extension == "tex" and "forest" or "forest/%02d." .. extension)

-- Item sets, and why LR(0) is not enough
local lr0 = g:lr("lr0")
save_automaton(lr0, "lr0-automaton")
save(lr0, "lr0-table")

-- SLR reduces only on FOLLOW
save(g:sets(), "sets")
save(slr, "slr-table")
save(r:trace(), "trace")
save(r:frames(), "parse.html")

-- FOLLOW can be too coarse, and LALR's lookaheads are not
local assignments = ll.grammar("S -> L = R | R \n L -> * R | id \n R -> L")
save(assignments:lr("slr"), "slr-conflict")
save_automaton(assignments:lr("lalr"), "lalr-automaton")

-- LALR merges the states of LR(1), which can make a conflict
local pairs_of_c = ll.grammar("S -> C C \n C -> c C | d")
save_automaton(pairs_of_c:lr("lr1"), "lr1-automaton")
save_automaton(pairs_of_c:lr("lalr"), "merged-automaton")
save(ll.grammar("S -> a A d | b B d | a B e | b A e \n A -> c \n B -> c"):classify(), "classes")

-- Ambiguity, and precedence
local rules = "E -> E + E | E * E | ( E ) | id"
local ambiguous = ll.grammar(rules):lr()
save(ambiguous, "ambiguous-table")
save(ambiguous.conflicts[2].trees, "two-trees", {align_leaves = true})
local declared = ll.grammar("%left + \n %left * \n" .. rules)
save(declared:lr().settled, "settled")
save(declared:lr(), "precedence-table")
save(declared:expand_precedence(), "levels")
save_automaton(ll.grammar("S -> if S | if S else S | a"):lr(), "dangling-else")

-- Recovery by an error production
local statements = ll.grammar("P -> P S | S \n S -> id = id ; | error ;")
local wrong = statements:lr():parse("id = = id ; id = id ;", {recover = true})
save(wrong:trace(), "recovery")
save(wrong.tree, "error-tree")
