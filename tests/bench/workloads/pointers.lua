local function twice(x) return 2 * x end
local function next(x) return x + 1 end
local function adder(n) return function(x) return x + n end end
local table, s = {[0] = twice, next, adder(5)}, 0
for i = 0, 6000000 - 1 do s = table[i % 3](s) % 1000003 end
print(s)
