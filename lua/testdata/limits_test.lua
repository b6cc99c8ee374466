-- Whatever a limit is set to, a call works or names a limit, and spoils nothing for later calls.
local calls = {
  function(g, o) return g:parse("id + id", o) end,
  function(g, o) o.recover = true return g:parse("id id + + ?", o) end,
  function(g, o) o.recover, o.method = true, "general" return g:parse("id id + + ?", o) end,
  function(g, o) return ll.map({"id"}, g, o) end,
  function(g, o) return g:to_ll1(o) end,
  function(g, o) return g:to_cnf(o) end,
  function(g, o) return g:least_k(o) end,
  function(g, o) return g:ambiguity(o) end,
  function(g, o) return g:constraints(o) end,
  function(g, o) return g:check():render("text", o) end,
  function(g, o) return g:parse("id"):frames():render("json", o) end,
  function(g, o) return g:sentences(o), g:random(o), ll.compare(g, ll1, o) end,
  function(g, o) o.k = 2 return g:table(o) end,
}
for name in ("symbols cells states items nodes errors search trace frames bytes"):gmatch("%S+") do
  for _, n in ipairs{0, 1, 3, 10, 18, 40, 200} do
    local g = ll.example("expr")
    for _, call in ipairs(calls) do
      local ok, message = pcall(call, g, {["max_" .. name] = n})
      if not ok then has(message, "max_" .. name) end
    end
    is(g:parse("id").method, "ll")
  end
end

fails("timeout", function() expr:parse("id").tree:walk(print, {timeout = 0}) end)
fails("max_errors", expr.parse, expr, ("? "):rep(50), {recover = true, max_errors = 20})

local long = ll.grammar("S -> " .. ("A "):rep(3000) .. "\n A -> a | ε")
fails("max_cells", long.table, long, {k = 2, max_cells = 1e5})
fails("max_trace", long.constraints, long, {max_trace = 1e5})

-- Many errors do not walk a deep stack of nullable symbols again and again.
local deep = ll.grammar("P -> S ; \n S -> a S B | ε \n B -> ε", {notation = "plain"})
is(#deep:parse(("a a a a ? "):rep(1000) .. ";", {recover = true, max_nodes = 1e5}).errors, 1000)

-- Advice is kept, so one call's low limit must not show in the next.
for _, name in ipairs{"max_cells", "max_symbols", "max_search"} do
  for n = 0, 400, 20 do
    local t = ll.grammar("Z -> k | Y \n Y -> k n"):table()
    pcall(t.render, t, "text", {[name] = n})
    has(t.conflicts[1].advice[1], "to_ll1() removes this")
  end
end
