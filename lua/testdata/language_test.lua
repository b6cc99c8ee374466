is(expr:sentences{max_length = 3}, "{{id} {( id )} {id + id} {id * id}}")
is({#expr:sentences(), #expr:sentences{limit = 7}, #ll.grammar("S -> a | b"):sentences()}, {20, 7, 2})
is(tostring(ll.grammar("S -> a S | ε"):sentences{limit = 3}), "ε\na\na a")

is(expr:random{seed = 5, count = 4}, expr:random{seed = 5, count = 4})
is(#expr:random{length = 31}[1], 31)
for _, name in ipairs{"json", "pl0", "lua"} do
  local g = ll.example(name)
  for _, sentence in ipairs(g:random{seed = 1, count = 20, max_length = 40}) do
    is(g:accepts(g:spell(sentence)), true)
  end
end

local found = ll.grammar("S -> i S | i S e S | a"):ambiguity()
is({found.sentence, #found.trees, found.shortest}, "{{i i a e a} 2 true}")
has(found, "◄")
is({select(2, expr:ambiguity{max_length = 12})}, {"no ambiguous sentence up to length 12"})
is({select(2, ll1:ambiguity())}, {"unambiguous: the grammar is LL(1)"})

local same = ll.compare(expr, ll1, {max_length = 9})
is({same.same, same.length, tostring(same)}, {true, 9, "the same sentences up to length 9"})
local other = ll.compare(ll.grammar("S -> a S b | a b"), ll.grammar("S -> a S b | ε"))
is({other.same, other.sentence, other.only_in}, "{false {} 2}")

fails("not done within its timeout", function() ll.grammar("S -> S S | a"):parse(("a"):rep(400), {timeout = 0}) end)
