/* A loop, since `gcc -O1` makes no tail calls and would run out of stack. */
long work(long count) {
    unsigned long hash = 0;
    for (unsigned long n = count; n != 0; n--) hash = hash * 31 + (n ^ n >> 3);
    return hash;
}
