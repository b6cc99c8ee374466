-- The commands check and parse. Each takes a table of its flags and gives the exit status.
-- The table also has the function tell, which writes a message to standard error, and read (input.go).
local commands = {}

local OK, NO, TROUBLE = 0, 1, 2

local function load_grammar(call, quiet)
  local options = {start = call.start, notation = call.notation, compact = call.compact, quiet = quiet}
  if call.bundled then
    return ll.example(call.grammar:lower(), options)
  elseif call.grammar == "-" then
    return ll.grammar(call.stdin, options)
  end
  return ll.load(call.grammar, options)
end

local function deliver(value, call, options)
  options.theme = call.theme
  if call.output then
    value:save(call.output, options)
  else
    options.width, options.color = call.width, call.color
    local written, problem = io.write(value:render(call.format, options))
    if not written then
      call.tell("cannot write the output: " .. problem)
      os.exit(TROUBLE)
    end
  end
end

function commands.check(call)
  -- The report has the reader's notes, so a screen that shows it need not show them twice.
  local on_screen = call.width ~= nil and not call.output and (call.format or "text") == "text"
  local report = load_grammar(call, on_screen):check{k = call.k, strong = call.strong, all = call.all, lr = call.lr}
  deliver(report, call, {})
  return report.ok and OK or NO
end

local function parse_one(g, call, name, text)
  local r = g:parse(text, {method = call.method, recover = call.recover})
  for _, e in ipairs(r.errors) do
    call.tell(name .. ":" .. tostring(e))
  end
  -- To count can take far longer than to find the one tree, and must not cost the user that tree.
  local counted, trees = pcall(r.count, r, {max_items = 1e7})
  if not counted then
    local known, place = pcall(r.ambiguity, r)
    if not known or place then
      call.tell("note: " .. name .. (known and " is" or " may be") .. " ambiguous; to count its trees would take long")
    end
  elseif trees > 1 then
    local count = trees == math.huge and "infinitely many" or r:count{exact = true}
    call.tell("note: " .. name .. " is ambiguous: it has " .. count .. " trees")
  end
  if call.quiet then
    -- only the status is wanted
  elseif call.trace then
    deliver(r:trace(), call, {})
  elseif r.ok or call.recover then
    deliver(call.ast and r.tree:ast() or r.tree, call, {depth = call.depth})
  end
  return r.ok and OK or NO
end

function commands.parse(call)
  local g, status = load_grammar(call), OK
  for _, text in ipairs(call.texts) do
    status = math.max(status, parse_one(g, call, "text", text))
  end
  for _, path in ipairs(call.files) do
    local text, problem = call.read(g, path)
    if text then
      status = math.max(status, parse_one(g, call, path == "-" and "stdin" or path, text))
    else
      call.tell(problem)
      status = TROUBLE
    end
  end
  return status
end

return commands
