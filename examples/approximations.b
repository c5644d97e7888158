// The best fractions for some constants, from their continued fractions.

include "fractions.b"

define void approximate(string name, x, rows) {
    number term[]
    rows = min(rows, continued(term[], fraction(x, 1)))
    <- name, "\n"
    for (number n = 1; n <= rows; n++) {
        struct fraction best = convergent(term[], n)
        number error = numerator(best) / denominator(best) - x
        <- format("%6d  %-14s off by %+.1e\n", term[n - 1], fraction_text(best), error)
    }
}

scale = 30
approximate("pi", pi(), 5)
approximate("octaves in a fifth", log2(1.5), 7)
approximate("days in a year", 365.24219, 5)
quit
