local paths, steps
paths = setmetatable({}, {__index = function(rows, n)
  local row = setmetatable({}, {__index = function(row, k)
    local value = (n == 0 or k == 0) and 1 or (paths[n - 1][k] + paths[n][k - 1]) % 1000003
    row[k] = value
    return value
  end})
  rows[n] = row
  return row
end})
steps = setmetatable({}, {__index = function(known, n)
  local value = n < 2 and 1 or (steps[n - 1] + steps[n // 2]) % 1000003
  known[n] = value
  return value
end})
local s = 0
for i = 0, 1000000 - 1 do s = s + steps[i] end
-- In order, since Lua's metamethods nest only 200 deep.
for n = 0, 1000 do for k = 0, 1000 do local _ = paths[n][k] end end
print(s + paths[1000][1000])
