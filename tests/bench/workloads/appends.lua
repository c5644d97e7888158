local parts, pieces = {}, {[0] = "a", "bc", "def"}
for i = 0, 1000000 - 1 do parts[#parts + 1] = pieces[i % 3] end
print(#table.concat(parts))
