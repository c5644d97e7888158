// Exact fractions. Each is kept in lowest terms with its sign on top, so `==` compares values.
// Nothing here depends on `scale`.

// The denominator is held less one, so that a fraction that was never assigned is 0/1.
struct fraction { top, excess }

define numerator(struct fraction a) { return a.top }
define denominator(struct fraction a) { return a.excess + 1 }

// p / q, where either may have decimal places.
define struct fraction fraction(p, q) {
    number shift = 10^max(scale(p), scale(q))
    p *= shift; q *= shift
    number common = gcd(p, q) * abs(q) / q
    return {trunc(p / common), trunc(q / common) - 1}
}

define struct fraction plus(struct fraction a, struct fraction b) {
    return fraction(a.top * denominator(b) + b.top * denominator(a), denominator(a) * denominator(b))
}

define struct fraction minus(struct fraction a, struct fraction b) {
    return plus(a, {-b.top, b.excess})
}

define struct fraction times(struct fraction a, struct fraction b) {
    return fraction(a.top * b.top, denominator(a) * denominator(b))
}

define struct fraction over(struct fraction a, struct fraction b) {
    return fraction(a.top * denominator(b), denominator(a) * b.top)
}

// The greatest integer that is not above a, and the fraction that is left.
define struct { whole; struct fraction rest } split(struct fraction a) {
    number whole = trunc(a.top / denominator(a))
    if (whole * denominator(a) > a.top) whole--
    return {whole, minus(a, {whole})}
}

// Fills in the terms of a = t[0] + 1/(t[1] + 1/(t[2] + ...)), and gives their count.
define continued(t[], struct fraction a) {
    for (number n = 0; ; a = over({1}, a)) {
        ({t[n++], a} = split(a))
        if (!a.top) return n
    }
}

// The value of the first n terms of a continued fraction.
define struct fraction convergent(t[], n) {
    struct fraction value = {t[--n]}
    while (n--) value = plus({t[n]}, over({1}, value))
    return value
}

define string fraction_text(struct fraction a) {
    return a.excess ? format("%d/%d", a.top, denominator(a)) : format("%d", a.top)
}
