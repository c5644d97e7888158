local n, s, a, b, c = 1500, 1, {}, {}, {[0] = 0}
for i = 1, n do
  s = (s * 1103 + 12345) % 65536; a[i] = s % 4
  s = (s * 1103 + 12345) % 65536; b[i] = math.floor(s / 16) % 4
  c[i] = 0
end
for r = 0, 2 do for i = 1, n do
  local d = 0
  for j = 1, n do
    local t = c[j]
    if a[i] == b[j] then c[j] = d + 1 elseif c[j - 1] > t then c[j] = c[j - 1] end
    d = t
  end
end end
print(c[n])
