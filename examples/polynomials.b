// Polynomials in one variable, with exact fractions for coefficients.

include "fractions.b"

// c[k] goes with x^k. The top one of the `size` coefficients is never zero, so 0 has size 0.
struct polynomial { size; struct fraction c[] }

// p + a x^k
define struct polynomial with_term(struct polynomial p, struct fraction a, k) {
    p.c[k] = plus(p.c[k], a)
    for (p.size = max(p.size, k + 1); p.size && !p.c[p.size - 1].top; ) p.size--
    return p
}

// From the highest power down: polynomial(1, 0, -2) is x^2 - 2.
define struct polynomial polynomial(...c[]) {
    struct polynomial p
    for (number k = 0; k < count(c[]); k++) p = with_term(p, fraction(c[count(c[]) - 1 - k], 1), k)
    return p
}

// p + a x^k q
define struct polynomial combined(struct polynomial p, struct fraction a, k, struct polynomial q) {
    for (number i = 0; i < q.size; i++) p.c[k + i] = plus(p.c[k + i], times(a, q.c[i]))
    return with_term(p, {0}, k + q.size)
}

define struct polynomial sum(struct polynomial p, struct polynomial q) { return combined(p, {1}, 0, q) }

define struct polynomial product(struct polynomial p, struct polynomial q) {
    struct polynomial all
    for (number k = 0; k < p.size; k++) all = combined(all, p.c[k], k, q)
    return all
}

define struct { struct polynomial quotient, rest } divide(struct polynomial p, struct polynomial q) {
    struct polynomial quotient
    struct fraction inverse = over({1}, q.c[max(q.size - 1, 0)])
    while (p.size >= q.size) {
        struct fraction a = times(p.c[p.size - 1], inverse)
        quotient = with_term(quotient, a, p.size - q.size)
        p = combined(p, minus({0}, a), p.size - q.size, q)
    }
    return {quotient, p}
}

// The greatest common divisor whose top coefficient is 1.
define struct polynomial common_factor(struct polynomial p, struct polynomial q) {
    while (q.size) ({p, q} = {q, divide(p, q).rest})
    return p.size ? combined({0}, over({1}, p.c[p.size - 1]), 0, p) : p
}

define struct polynomial derivative(struct polynomial p) {
    struct polynomial slope = {max(p.size - 1, 0)}
    for (number k = 1; k < p.size; k++) slope.c[k - 1] = times({k}, p.c[k])
    return slope
}

define struct fraction value_at(struct polynomial p, struct fraction x) {
    struct fraction value
    while (p.size--) value = plus(times(value, x), p.c[p.size])
    return value
}

define string polynomial_text(struct polynomial p) {
    string text
    for (number k = p.size; k--; ) {
        struct fraction a = p.c[k]
        if (!a.top) continue
        if (text) text += (a.top < 0 ? " - " : " + ")
        else if (a.top < 0) text = "-"
        string size = fraction_text({abs(a.top), a.excess})
        string power = k @0: "" @1: "x" ? format("x^%d", k)
        text += (!power ? size : size == "1" ? power : size + " " + power)
    }
    return text ? text : "0"
}
