local d = {}
for j = 0, 30000 do d[j] = 0 end
for i = 1, 300 do
  local w, v = i % 37 + 3, i * 7 % 53
  for j = 30000, w, -1 do if d[j - w] + v > d[j] then d[j] = d[j - w] + v end end
end
print(d[3000])
