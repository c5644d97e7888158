/* Prints the result of work(n), and its processor time in milliseconds. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

long work(long n);

int main(int argc, char **argv) {
    if (argc != 2) return 2;
    clock_t start = clock();
    long result = work(atol(argv[1]));
    printf("%ld %f\n", result, 1000.0 * (clock() - start) / CLOCKS_PER_SEC);
}
