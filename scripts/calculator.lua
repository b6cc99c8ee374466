-- A calculator, by folding the syntax tree.
local g = ll.grammar[=[
  %token NUM /[0-9]+(\.[0-9]+)?/
  E -> E + T | E - T | T
  T -> T * F | T / F | F
  F -> ( E ) | - F | NUM ]=]
local r = g:parse(... or "2 * (3 + 4) - 10 / -4")
if not r.ok then error(tostring(r.errors[1]), 0) end
print(r.tree.text .. " = " .. r.tree:ast():fold{
  NUM = function(node) return tonumber(node.text) end,
  ["+"] = function(_, a, b) return a + b end,
  ["-"] = function(_, a, b) return b and a - b or -a end,
  ["*"] = function(_, a, b) return a * b end,
  ["/"] = function(_, a, b) return a / b end,
})
