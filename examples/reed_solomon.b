// Protects a message with a Reed-Solomon code over GF(256), damages it, and repairs it.
// Polynomials are arrays with the constant term first.

// x^8 = x^4 + x^3 + x^2 + 1, as in QR codes. x itself, $10, generates the field.
number rest[] = {1, 0, 1, 1, 1}
none = field(2, 8, rest[])

define galois from_byte(byte) {
    auto bits[], i
    for (i = 0; i < 8; i++) bits[i] = byte % 2, byte /= 2
    return gal_set(7, bits[])
}

define to_byte(galois element) {
    auto bits[], byte, i
    for (i = gal_get(element, bits[]); i--; ) byte = 2 * byte + bits[i]
    return byte
}

define void show(string title, galois block[], n) {
    <- title
    while (n--) <- " ", to_byte(block[n])
    <- "\n"
}

define galois evaluate(galois p[], n, galois point) {
    galois value
    while (n--) value = value * point + p[n]
    return value
}

// Fills block[0..checks) so that x^0, x^1, ... x^(checks - 1) are all roots of the block.
define void encode(galois block[], n, checks) {
    auto i, j
    galois generator[], remainder[]
    generator[0] = $1
    for (i = 0; i < checks; i++)
        for (j = i + 1; j >= 0; j--) generator[j] = (j ? generator[j - 1] : 0) - generator[j] * $10^i
    for (i = checks; i < n; i++) remainder[i] = block[i]
    for (i = n - checks; i--; )
        for (j = 0; j < checks; j++) remainder[i + j] -= remainder[i + checks] * generator[j]
    for (i = 0; i < checks; i++) block[i] = -remainder[i]
}

// Berlekamp and Massey: the shortest recurrence that the syndromes follow. Gives its length.
define locate(galois locator[], galois syndromes[], checks) {
    auto errors, shift, i, j
    galois earlier[], saved[], miss, earlier_miss
    locator[0] = earlier[0] = earlier_miss = $1
    for (shift = 1, i = 0; i < checks; i++, shift++) {
        for (miss = 0, j = 0; j <= errors; j++) miss += locator[j] * syndromes[i - j]
        if (!miss) continue
        for (j = 0; j <= checks; j++) saved[j] = locator[j]
        for (j = shift; j <= checks; j++) locator[j] -= miss / earlier_miss * earlier[j - shift]
        if (2 * errors <= i) {
            errors = i + 1 - errors, earlier_miss = miss, shift = 0
            for (j = 0; j <= checks; j++) earlier[j] = saved[j]
        }
    }
    return errors
}

// Mends up to checks/2 wrong symbols, by Forney's formula. Gives their count, or -1 if it sees more.
define repair(galois block[], n, checks) {
    auto errors, found, i, j
    galois syndromes[], locator[], evaluator[], derivative[], point
    for (i = 0; i < checks; i++) syndromes[i] = evaluate(block[], n, $10^i)
    errors = locate(locator[], syndromes[], checks)
    for (i = 0; i < errors; i++) {
        for (j = 0; j <= i; j++) evaluator[i] += locator[j] * syndromes[i - j]
        if (i % 2 == 0) derivative[i] = locator[i + 1]
    }
    for (i = 0; i < n; i++) found += !evaluate(locator[], errors + 1, $10^-i)
    if (found != errors || 2 * errors > checks) return -1
    for (i = 0; i < n; i++) if (!evaluate(locator[], errors + 1, point = $10^-i))
        block[i] += evaluate(evaluator[], errors, point) / evaluate(derivative[], errors, point) / point
    return errors
}

galois block[]
word message[]
number checks = 6, n = checks + codes("Galois!!", message[])
for (i = checks; i < n; i++) block[i] = from_byte(message[n - 1 - i])

encode(block[], n, checks)
show("sent:    ", block[], n)
block[12] = 0; block[9] += $1011; block[2] = from_byte(255)
show("received:", block[], n)
<- "errors:   ", repair(block[], n, checks), "\n"
show("repaired:", block[], n)
quit
