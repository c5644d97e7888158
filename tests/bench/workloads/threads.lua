local double = coroutine.wrap(function(x) while true do x = coroutine.yield(2 * x) end end)
local s = 0
for i = 0, 1000000 - 1 do s = s + double(i) end
print(s)
