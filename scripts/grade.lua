-- Grades a folder of grammars against a model answer, into a CSV file.
--
--   lookahead examples grade MODEL FOLDER [OUT.csv]
--
-- With no arguments it first writes a small class to try it on. A submission
-- that cannot be read, or whose checks would not end, costs only its own row.

local model_path, folder, out = ...
local SECONDS = 10 -- for each check of each submission

if not model_path then
  model_path, folder = "class/model.grammar", "class/submissions"
  ll.write(model_path, "L -> id R\nR -> , id R | ε\n")
  for name, text in pairs{
    ["1-right"] = "List -> id Rest\nRest -> , List | ε\n",
    ["2-left-recursive"] = "L -> L , id | id\n",
    ["3-ambiguous"] = "L -> L , L | id\n",
    ["4-too-much"] = "L -> id R\nR -> , id R | , | ε\n",
    ["5-endless"] = "L -> L , id\n",
    ["6-broken"] = 'L -> id "R\n',
    ["7-at-most-eight"] = 'L = "id"' .. (' [ "," "id"'):rep(7) .. (" ]"):rep(7) .. " .\n",
  } do
    ll.write(folder .. "/" .. name .. ".grammar", text)
  end
elseif not folder then
  error("give the model answer and the folder of submissions", 0)
end

local model = ll.load(model_path)

local function grade(row, path)
  local g = ll.load(path, {quiet = true, timeout = SECONDS})
  row.notes = table.concat(g.notes, "\n")

  local languages = ll.compare(model, g, {timeout = SECONDS})
  row.language = languages.same
  if languages.equal then
    row.remark = "proved equal"
  elseif languages.same then
    row.remark = "not proved equal: agrees up to length " .. languages.length
      .. (languages.longer > 0 and ", and on " .. languages.longer .. " longer sentences" or "")
  else
    row.remark = (languages.only_in == 1 and "lacks " or "also accepts ") .. tostring(languages.sentence)
      .. (languages.shortest and "" or " (there may be a shorter one)")
  end
  row.points = languages.same and 2 or 0

  local t = g:table{timeout = SECONDS}
  row["LL(1)"] = t.ok
  if t.ok then
    row.points = row.points + (languages.same and 2 or 1)
  else
    local ambiguous = g:ambiguity{timeout = SECONDS}
    row.remark = row.remark .. "\n" .. (ambiguous and "ambiguous on " .. tostring(ambiguous.sentence)
      or t.conflicts[1] and t.conflicts[1].cause or t.verdict)
  end
end

local rows = {}
for i, path in ll.each(ll.files(folder), "grading") do
  rows[i] = {submission = path:match("[^/\\]*$"), points = 0}
  local ok, problem = pcall(grade, rows[i], path)
  if not ok then
    rows[i].remark = tostring(problem):gsub("^[^\n]-%.lua:%d+: ", ""):match("[^\n]*")
  end
end

local grades = ll.grid(rows, {header = {"submission", "points", "language", "LL(1)", "remark", "notes"}})
io.write(grades:render("text", {width = 110}))
print("\nWrote " .. grades:save(out or "grades.csv"))
