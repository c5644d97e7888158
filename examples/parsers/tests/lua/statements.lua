#!/usr/bin/env lua
local a, b <const>, c <close> = 1, 2
local const, close;;
local function f(...) return ... end
function t.u.v:w(x, y, ...) return; end
function g() end
a, t[1].k, (f()).z = f{1, 2; x = 3, [4] = 5,}, f"s", t:m[[long]]
if a then f() elseif b then g() elseif c then else t = {} end
while a do break end
repeat local done = f() until done
for i = 1, 10 do goto next ::next:: end
for i = 10, 1, -1 do end
for k, v in next, t do do f(function(x) return x end) end end

-- A "(" goes on with the line before, unless that cannot be called.
a = b
(f)()
f()
(g)()
a = 1
(f)()
return a, (f())
