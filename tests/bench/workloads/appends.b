string s, pieces[] = {"a", "bc", "def"}
for (i = 0; i < 1000000; i++) s += pieces[i % 3]
length(s)
