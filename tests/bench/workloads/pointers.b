define twice(x) { return 2 * x }
define next(x) { return x + 1 }
define number (*adder(n))(x) { return define (x) { return x + n } }
number (*table[])(x) = {&twice(), &next(), adder(5)}
for (i = 0; i < 6000000; i++) s = table[i % 3](s) % 1000003
s
