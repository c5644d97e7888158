local p, all = {a = 1, b = 2, count = 0}, {}
for i = 0, 1008 do all[i] = {a = 0, b = 0, count = 0} end
for i = 0, 5000000 - 1 do
  p.a = (p.a * 3 + p.b) % 1009
  p.b = p.b + p.a % 5
  all[p.a].count = all[p.a].count + 1
end
print(p.b + all[7].count)
