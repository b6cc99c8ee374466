-- Turns JSON text into Lua values with fold. Give it a file, or it uses a sample.

local json = ll.example("json")

-- nil cannot stand in a table, so null is a value of its own.
local null = setmetatable({}, {__tostring = function() return "null" end})

local function utf8(code)
  if code < 0x80 then return string.char(code) end
  local tail, room = "", 0x3F
  while code > room do
    tail = string.char(0x80 + code % 64) .. tail
    code, room = math.floor(code / 64), math.floor(room / 2)
  end
  return string.char(254 - 2 * room + code) .. tail
end

local escapes = {b = "\b", f = "\f", n = "\n", r = "\r", t = "\t"}

local function unquote(text)
  local parts, at = {}, 2
  while true do
    local plain, escape, after = text:match('^([^\\]*)\\(.)()', at)
    if not plain then break end
    local char = escapes[escape] or escape
    if escape == "u" then
      local code = tonumber(text:sub(after, after + 3), 16)
      local low = text:match("^\\u([dD][c-fC-F]%x%x)", after + 4)
      after = after + 4
      if low and code >= 0xD800 and code < 0xDC00 then
        code, after = 0x10000 + (code - 0xD800) * 0x400 + tonumber(low, 16) - 0xDC00, after + 6
      elseif code >= 0xD800 and code < 0xE000 then
        code = 0xFFFD -- half a surrogate pair
      end
      char = utf8(code)
    end
    parts[#parts + 1], at = plain .. char, after
  end
  return table.concat(parts) .. text:sub(at, -2)
end

-- The lists of the grammar are right-recursive, so they are folded from their ends.
-- Where a key comes twice, the last one counts.
local function members(key, value, rest)
  if not key then return {} end
  if rest[key] == nil then rest[key] = value end
  return rest
end

local function elements(value, rest)
  if not rest then return {} end
  rest[#rest + 1] = value
  return rest
end

local handlers = {
  STRING = function(node) return unquote(node.text) end,
  NUMBER = function(node) return tonumber(node.text) end,
  ["true"] = function() return true end,
  ["false"] = function() return false end,
  null = function() return null end,
  object = function(_, _, object) return object end,
  members = function(_, key, _, value, rest) return members(key, value, rest) end,
  more_members = function(_, _, key, _, value, rest) return members(key, value, rest) end,
  elements = function(_, value, rest) return elements(value, rest) end,
  more_elements = function(_, _, value, rest) return elements(value, rest) end,
  array = function(_, _, backwards)
    local array = {}
    for i = #backwards, 1, -1 do array[#array + 1] = backwards[i] end
    return array
  end,
}

local function decode(text, name)
  local r = json:parse(text)
  if not r.ok then error(name .. ":" .. tostring(r.errors[1]), 0) end
  return r.tree:fold(handlers)
end

local function show(value, path)
  if type(value) ~= "table" or value == null or next(value) == nil then
    local text = type(value) == "string" and ("%q"):format(value) or value ~= null and type(value) == "table" and "{}" or tostring(value)
    return print(path .. " = " .. text)
  end
  local keys = {}
  for key in pairs(value) do keys[#keys + 1] = key end
  table.sort(keys)
  for _, key in ipairs(keys) do
    show(value[key], path .. (type(key) == "number" and "[%d]" or "[%q]"):format(key))
  end
end

local path = ...
local sample = [[{"name": "caf\u00e9 \ud83d\ude00", "k": [1, 2.5e1, false], "more": {"none": null}}]]
show(decode(path and ll.read(path) or sample, path or "sample"), "value")
