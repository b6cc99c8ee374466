-- A table that is no array is never read as a shorter one.
local function stray(key, f, ...) fails("whose keys are 1, 2, 3 and so on; this table has the key " .. key, f, ...) end
stray(5000, expr.parse, expr, {[5000] = "id"})
stray(20240101, expr.parse, expr, {"id", [20240101] = "+"})
stray("input", expr.parse, expr, {input = "id"})
stray("E", expr.first, expr, {E = true})
stray(99, ll.grid, {[99] = {1}})
stray(20240101, ll.map, {[20240101] = "id"}, expr)
stray(20240101, ll.each, {[20240101] = "id"})
is(expr:accepts{"id", [0] = "script.lua", note = "beside the items"}, true)
is(expr:first{n = 0}, {"ε"})

-- Where a list may have holes, it is read as far as its length.
for _, far in ipairs{3, 200, 1000} do
  local list, last = expr:first("E"), nil
  list[far] = "z"
  for i, item in ll.each(list) do last = {i, item} end
  is(last, {far, "z"})
  is(list:render("csv"):sub(-2), "z\n")
end

-- Rows with numbers for names.
is(ll.grid({{[2024] = 7, name = "s01"}}, {header = {"name", 2024}}):render("csv"), "name,2024\ns01,7\n")
fails("row 1 has the key 1.5", ll.grid, {{"a", [1.5] = "b"}})
fails('name the columns, as in ll.grid(rows, {header = {"points", …}})', ll.grid, {{points = 4}})

-- Any table can parse a batch.
local results = ll.map({"id", "id +"}, expr:lr())
is({results[1].ok, results[2].ok, results[1].method}, {true, false, "lr"})

-- What a course's conventions show can be typed back.
is(tostring(ll.defaults()), "no defaults are set")
ll.defaults{eof = "eof", epsilon = "λ", order = {"id", "+"}}
is(tostring(ll.defaults()), "order = { id, + }\neof = eof\nepsilon = λ")
is(tostring(ll1:follow("E")), "{ ), eof }")
is(tostring(ll1:first("E'")), "{ +, λ }")
is(ll1:table():get("E'", "eof"), {3})
is(ll1:first("λ"), {"ε"})
