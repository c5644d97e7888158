define void double() { auto x; while (1) { pause ask, x; resume answer, 2 * x } }
spawn double()
for (i = 0; i < 1000000; i++) { resume ask, i; pause answer, y; s += y }
s
