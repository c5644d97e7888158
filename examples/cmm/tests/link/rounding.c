/* Holds the float operations against the processor and the math library. The test defines
   `cases.h` and the procedures that it names, one for each operation, width and rounding mode. */
#include <fenv.h>
#include <float.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <tgmath.h>

enum { OVERFLOW = 2, UNDERFLOW = 4, UNDEFINED = 8, ROUNDS = 20000 };

long take_indicators(void);
static int faults;

static uint64_t draw(void) {
    static uint64_t state = 88172645463325252u;
    state ^= state << 13, state ^= state >> 7, state ^= state << 17;
    return state;
}

/* Mostly values near each other or near an end of the range, many with few digits. */
static double any(int digits, int emax) {
    static const double special[] = {0, 1, INFINITY, NAN};
    double sign = draw() % 2 ? 1 : -1;
    if (draw() % 12 == 0) return sign * special[draw() % 4];
    int kept = draw() % 2 ? digits : 1 + draw() % digits;
    uint64_t mantissa = (draw() % 8 ? draw() | 1ull << 63 : ~0ull) >> (64 - kept);
    int near[] = {0, digits, emax, emax / 2, -emax / 2, 4 - emax, 6 - emax - digits, draw() % (2 * emax) - emax};
    return sign * ldexp((double)mantissa, near[draw() % 8] - (int)(draw() % 4) - kept);
}

/* LIA-1's rounding to n digits: half-way cases go away from zero. */
static long double to_digits(long double x, int n, int emax, int mode) {
    int e;
    frexp(x, &e);
    int unit = (e > 3 - emax ? e : 3 - emax) - n;
    x = ldexp(x, -unit);
    return ldexp(mode == FE_TONEAREST ? round(x) : nearbyint(x), unit);
}

static long double ulp(long double x, int digits, int emax) {
    int e;
    frexp(x, &e);
    return x == 0 || !isfinite(x) ? fabs(x) : ldexp(1.0L, (e > 3 - emax ? e : 3 - emax) - digits);
}

static long double fraction(long double x) { int e; return frexp(x, &e); }
static int exponent(long double x) { int e; frexp(x, &e); return isfinite(x) ? e : 0; }

/* `reports` has the exceptions that the operation may record. Whether a result that rounds up to
   the least normal number has underflowed is left open by the standard. */
#define CASE(name, T, MODE, expected, reports, is_undefined) {                                  \
    T name(T, T, int);                                                                          \
    int digits = sizeof(T) == 4 ? 24 : 53, emax = sizeof(T) == 4 ? 128 : 1024, mode = MODE;     \
    for (int round = 0; round < ROUNDS; round++) {                                              \
        volatile T x = any(digits, emax), y = any(digits, emax);                                \
        volatile int n = draw() % 4 ? draw() % 70 : draw() % (4 * emax) - 2 * emax;             \
        fesetround(mode);                                                                       \
        feclearexcept(FE_ALL_EXCEPT);                                                           \
        volatile T want = expected;                                                             \
        long raised = (fetestexcept(FE_OVERFLOW) ? OVERFLOW : 0)                                \
                    | (fetestexcept(FE_UNDERFLOW) ? UNDERFLOW : 0);                             \
        fesetround(FE_TONEAREST);                                                               \
        raised = (raised & (reports)) | ((is_undefined) ? UNDEFINED : 0);                       \
        T got = name(x, y, n);                                                                  \
        long recorded = take_indicators();                                                      \
        long open = fabs(want) == ldexp(1.0, 2 - emax) ? UNDERFLOW : 0;                         \
        int same = isnan(want) ? isnan(got) : got == want && !signbit(got) == !signbit(want);   \
        if ((!same || (recorded | open) != (raised | open)) && faults++ < 20)                   \
            printf(#name "(%a, %a, %d) = %a %ld, not %a %ld\n", x, y, n, got, recorded, want, raised); \
    }                                                                                           \
}

int main(void) {
#include "cases.h"
    printf("%d faults\n", faults);
    /*= 0 faults */
}
