-- Values that have the metatable fields through which the prompt knows the module's.

local function fake(metatable)
  local u = newproxy(true)
  for k, v in pairs(metatable) do getmetatable(u)[k] = v end
  return u
end

local tree = fake{
  __members = function() return {"symbol", "children"}, {"leaves", "walk"} end,
  __tostring = function() return "E\n+-id" end,
}

result = fake{
  __members = function() return {"tree", "errors"}, {"trace", "trees", "save"} end,
  __index = function(_, key) return ({tree = tree, errors = {{column = 1}}})[key] end,
  __symbols = function() return {"Expr", "Expr'", "Term", "ident"} end,
  __steps = function() return 3, function(i) return "move number " .. i end end,
  __echo = function(_, width, height) return ("fitted to %dx%d"):format(width, height) end,
  __tostring = function() return "the whole result" end,
}

g = {}
function g:parse(input) return #input end
function g:first(symbols) return #symbols end

tall = fake{__tostring = function() return ("line\n"):rep(5000) end}
trap = setmetatable({plain = 1}, {__index = function() sprung = true end})
ll = setmetatable({grammar = print}, {__topics = function() return {"follow", "first"} end})
