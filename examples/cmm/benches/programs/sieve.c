static char composite[1000000];

static long sieve(void) {
    for (long i = 0; i < 1000000; i++) composite[i] = 0;
    long count = 0;
    for (long i = 2; i < 1000000; i++) {
        if (composite[i] == 0) {
            count++;
            for (long j = i + i; j < 1000000; j += i) composite[j] = 1;
        }
    }
    return count;
}

long work(long n) {
    long total = 0;
    for (; n > 0; n--) total += sieve();
    return total;
}
