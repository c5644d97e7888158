/* Loops, since `gcc -O1` makes no tail calls and would run out of stack. */
long work(long n) {
    long steps = 0;
    for (; n != 0; n--) {
        for (long x = n; x != 1; steps++) {
            if (x & 1) x = 3 * x + 1; else x >>= 1;
        }
    }
    return steps;
}
