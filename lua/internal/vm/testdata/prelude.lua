-- The checks that the other scripts use.

local function equal(a, b)
  if type(a) ~= "table" or type(b) ~= "table" then return a == b end
  for k, v in pairs(a) do if b[k] ~= v then return false, k end end
  for k, v in pairs(b) do if a[k] ~= v then return false, k end end
  return true
end

function same(got, want)
  local ok, key = equal(got, want)
  if key then got, want = got[key], want[key] end
  if not ok then
    error(("got %s, want %s%s"):format(tostring(got), tostring(want), key and " at " .. key or ""), 2)
  end
end

function fails(part, f, ...)
  local ok, message = pcall(f, ...)
  if ok or not message:find(part, 1, true) then
    error(("got %s, want an error with %s"):format(tostring(message), part), 2)
  end
end
