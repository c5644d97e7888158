#include <stdint.h>
#include <stdio.h>

double weigh(int64_t, int32_t, int16_t, int8_t, int64_t, int64_t, int32_t, int8_t, float, double);
int8_t narrow(int8_t);
float halve(float);
int apply(int (*)(int), int);
long count(void);
extern int64_t table[];
extern char greeting[];

int tally = 6;
double scale(float x, double y, int by) { return (x + y) * by; }
static int square(int x) { return x * x; }

int main(void) {
    printf("%g\n", weigh(1, -2, 3, -4, 5, 6, 7, -8, 0.5f, 0.25));
    /*= 6.5 */
    printf("%d %g %d %ld\n", narrow(-128), halve(5), apply(square, -9), count());
    /*= 127 2.5 81 128 */
    printf("%ld %s %s %d\n", (long)table[1], greeting, (char *)table[2], *(int *)table[3]);
    /*= 20 hello hello 7 */
}
