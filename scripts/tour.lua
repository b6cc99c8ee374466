-- From a left-recursive grammar to its LL(1) table, a traced parse and DOT files.

local g = ll.grammar[[
  E -> E + T | T
  T -> T * F | F
  F -> ( E ) | id
]]

local function section(title, value)
  print("\n" .. title .. "\n")
  print(value)
end

section("The grammar is not LL(1), and its table says why:", g:table())

local h = g:remove_left_recursion()
section("Without left recursion:", h)
section("FIRST and FOLLOW:", h:sets())

local t = h:table()
section("The LL(1) table:", t)

local r = t:parse("id + id * id")
section("The parse of id + id * id:", r:trace())
section("Its tree, mapped back to the grammar as it was written:", r.tree:original())

r.tree:save("ll1-tree.dot")
r.tree:original():save("tree.dot")
r.tree:derivation("leftmost"):save("derivation.dot")
print("\nWrote ll1-tree.dot, tree.dot and derivation.dot. Draw one with: dot -Tpng -O tree.dot")
