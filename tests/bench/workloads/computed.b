define paths[n][k] { return n == 0 || k == 0 ? 1 : (paths[n - 1][k] + paths[n][k - 1]) % 1000003 }
define steps[n] { return n < 2 ? 1 : (steps[n - 1] + steps[n / 2]) % 1000003 }
for (i = 0; i < 1000000; i++) s += steps[i]
s + paths[1000][1000]
