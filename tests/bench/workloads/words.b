word s = 0, x = 1
for (word i = 0; i < 20000000; i++) {
    x = (x * 31 + i) % 1000003
    s += x / 7
}
s
