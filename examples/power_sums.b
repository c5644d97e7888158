// Formulas for 1^m + 2^m + ... + x^m, by Bernoulli's numbers, and the factors that they share.

include "polynomials.b"

// Each is computed from those before it, when it is first read.
define struct fraction bernoulli[n] {
    struct fraction b = {1}
    for (number k = 0; k < n; k++) b = minus(b, times(fraction(binom(n, k), n - k + 1), bernoulli[k]))
    return b
}

// Faulhaber's formula.
define struct polynomial power_sum(m) {
    struct polynomial p
    for (number k = 0; k <= m; k++)
        p = with_term(p, times(fraction(binom(m + 1, k), m + 1), bernoulli[k]), m + 1 - k)
    return p
}

for (number m = 1; m <= 6; m++) <- format("S%d = %s\n", m, polynomial_text(power_sum(m)))

<- "S3 is S1 squared: ", power_sum(3) == product(power_sum(1), power_sum(1)) ? "yes" : "no", "\n"
<- "S6 / S2 = ", polynomial_text(divide(power_sum(6), power_sum(2)).quotient), "\n"
<- "repeated in S7: ", polynomial_text(common_factor(power_sum(7), derivative(power_sum(7)))), "\n"

// Jacob Bernoulli wrote that this one took him half of a quarter of an hour.
<- format("S10(1000) = %,d\n", numerator(value_at(power_sum(10), {1000})))
<- "B60 = ", fraction_text(bernoulli[60]), "\n"
quit
