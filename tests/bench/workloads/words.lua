local s, x = 0, 1
for i = 0, 20000000 - 1 do
  x = (x * 31 + i) % 1000003
  s = s + x // 7
end
print(s)
