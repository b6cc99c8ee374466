-- The string, io and os libraries. Lua 5.1 passes this too.

same(select("#", ("a"):match("x")), 1)
same({("THE (quick) fox"):find("%f[%a]%a+%f[%A]", 2)}, {6, 10})
same({("the cat; other"):gsub("%f[%w]the%f[%W]", "a")}, {"a cat; other", 1})
same({("abc"):gsub("", "-")}, {"-a-b-c-", 4})
same({("abc"):gsub("%w", {a = 1, b = false})}, {"1bc", 3})
same({("a b"):gsub("(%w) (%w)", "%2%%%1%0")}, {"b%aa b", 1})
same({("aaa"):gsub("^a", function() return 0.1 + 0.2 end)}, {"0.3aa", 1})
same({("f(a(b))c"):match("()(%b())()")}, {2, "(a(b))", 8})
same({("a.b"):find(".", 1, true)}, {2, 2})
same(select(2, ("ab "):rep(100000):gsub("%s", "")), 100000)
same(#("a"):rep(500000):match("^(.-)$"), 500000)
same({("ε′x"):upper(), ("abc"):sub(-2), ("abc"):sub(3, 2), ("abc"):byte(-1)}, {"ε′X", "bc", "", 99})
fails("malformed pattern", string.find, "a", "[a")
fails("invalid capture index", string.gsub, "a", "a", "%2")

fails("bad argument #3", string.format, "%s %s", "a")
fails("number expected", string.format, "%d", "x")
fails("invalid option", string.format, "%v", 1)
same(("%s|%5s|%-5s|%.2s|%s"):format("a", "ε", "b", "xyz", 0.1 + 0.2, "extra"), "a|   ε|b    |xy|0.3")
same(("%d|%5d|%-5d|%05d|%+d|%i|%.3d"):format(3.7, "42", 1, -2, 3, 4, 5), "3|   42|1    |-0002|+3|4|005")
same(("%x|%X|%#x|%o|%u|%c|%%"):format(255, 255, 255, 8, 7, 65), "ff|FF|0xff|10|7|A|%")
same(("%f|%.1f|%e|%g|%g|%g|%8.3g|%f"):format(1, 2.25, 1234.5, 1 / 3, 1e6, 100000, 0.0001234, 1 / 0),
  "1.000000|2.2|1.234500e+03|0.333333|1e+06|100000|0.000123|inf")
same(("%q"):format('a"\\\n\0ε'), '"a\\"\\\\\\\n\\000ε"')

local path = os.tmpname()
local f = assert(io.open(path, "w+"))
f:write("one\n", 0.1 + 0.2, " 12 rest\n\nlast")
same({f:seek("set"), f:read(), f:read("*n", "*n", 3, "*l")}, {0, "one", 0.3, 12, " re", "st"})
same({f:seek(), f:read(0), f:read("*a"), f:read("*a"), f:read(), f:read(0)}, {16, "", "\nlast", ""})
f:seek("set"); f:read(1); f:seek(); f:write("NE"); f:close()
same({io.type(f), io.type(io.stdout), io.type(1)}, {"closed file", "file"})
fails("closed file", f.read, f)
local lines = {}
for line in io.lines(path) do lines[#lines + 1] = line end
same(lines, {"oNE", "0.3 12 rest", "", "last"})
io.output(path); io.write("new"); io.close(); io.output(io.stdout)
io.input(path); same(io.read("*a"), "new"); io.input():close()
same(os.remove(path), true)
same({io.open(path)}, {nil, path .. ": No such file or directory", 2})

same(os.date("!%Y-%m-%d %H:%M:%S %a %j %x %U %W %%", 86400 * 40), "1970-02-10 00:00:00 Tue 041 02/10/70 06 06 %")
same(os.date("!*t", 86400 * 40).yday, 41)
if package.config:sub(1, 1) == "/" then
  local pipe = io.popen("echo hi")
  same({pipe:read("*a"), pipe:close(), os.execute("exit 3")}, {"hi\n", true, 768})
end
