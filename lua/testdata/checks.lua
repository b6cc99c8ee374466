-- What the test scripts share. printed(), from Go, gives the output since it was last called.

-- spelled writes nested arrays as {a {b c}}.
function spelled(v)
  if type(v) ~= "table" then return tostring(v) end
  local parts = {}
  for i, item in ipairs(v) do parts[i] = spelled(item) end
  return "{" .. table.concat(parts, " ") .. "}"
end

function is(got, want)
  if spelled(got) ~= spelled(want) then
    error(("got\n%s\nwant\n%s"):format(spelled(got), spelled(want)), 2)
  end
end

function has(text, part)
  if not tostring(text):find(part, 1, true) then
    error(("%s\nlacks: %s"):format(tostring(text), part), 2)
  end
end

function fails(part, f, ...)
  local ok, message = pcall(f, ...)
  if ok or not tostring(message):find(part, 1, true) then
    error(("got %s, want an error with: %s"):format(ok and "no error" or tostring(message), part), 2)
  end
end

function sexpr(tree) return (tree:render("sexpr"):gsub("\n", "")) end

expr = ll.example("expr")
ll1 = expr:remove_left_recursion()
