// Clifford algebras, of any signature. Products of coefficients are truncated to `scale`.
//
// A blade is a product of basis vectors, and is numbered by their bits: e1 e3 is 1 + 4.
// A multivector has a coefficient for each blade.

struct multivector { number of[] }

static number squares[], blades = 1

// Chooses the algebra by the squares of its basis vectors: signature(1, -1, -1, -1) is spacetime.
define void signature(...s[]) {
    for (number i = 0; i < count(s[]); i++) squares[i] = s[i]
    blades = 2^count(s[])
}

define grade[blade] { return blade ? 1 + grade[band(blade, blade - 1)] : 0 }

// The product of blades a and b is this times the blade bxor(a, b). Each vector of b changes the
// sign as it passes a later one of a, and one that meets itself leaves its square.
define blade_factor(a, b) {
    number factor = 1
    for (number i = 0, bit = 1; bit <= b; i++, bit *= 2) {
        if (!band(b, bit)) continue
        factor *= (-1)^grade[band(a, -2 * bit)]
        if (band(a, bit)) factor *= squares[i]
    }
    return factor
}

define struct multivector scalar(x) { return {{x}} }

define struct multivector vector(...x[]) {
    struct multivector v
    for (number i = 0; i < count(x[]); i++) v.of[2^i] = x[i]
    return v
}

// a + factor b
define struct multivector add(struct multivector a, factor, struct multivector b) {
    for (number i = 0; i < blades; i++) a.of[i] += factor * b.of[i]
    return a
}

// The sum of the products of those pairs of blades that are wanted.
define struct multivector bilinear(struct multivector a, struct multivector b, (*wanted)(i, j)) {
    struct multivector all
    for (number i = 0; i < blades; i++) if (a.of[i])
        for (number j = 0; j < blades; j++) if (b.of[j] && (wanted)(i, j))
            all.of[bxor(i, j)] += blade_factor(i, j) * a.of[i] * b.of[j]
    return all
}

define struct multivector geometric(struct multivector a, struct multivector b) {
    return bilinear(a, b, define (i, j) { return 1 })
}

define struct multivector wedge(struct multivector a, struct multivector b) {
    return bilinear(a, b, define (i, j) { return !band(i, j) })
}

// The left contraction, which for two vectors is the dot product.
define struct multivector inner(struct multivector a, struct multivector b) {
    return bilinear(a, b, define (i, j) { return band(i, j) == i })
}

// Each blade with its vectors in the opposite order.
define struct multivector reverse(struct multivector a) {
    for (number i = 0; i < blades; i++) if (band(grade[i], 2)) a.of[i] = -a.of[i]
    return a
}

// The rotor exp(-angle plane / 2), for the product of two orthogonal basis or unit vectors. The
// square of the plane decides whether it turns, boosts or slides.
define struct multivector rotor(struct multivector plane, angle) {
    number half = angle / 2, even, odd
    switch (round(geometric(plane, plane).of[0], 0)) {
    case < 0: even = cos(half); odd = sin(half); break
    case > 0: even = cosh(half); odd = sinh(half); break
    default: even = 1; odd = half
    }
    return add(scalar(even), -odd, plane)
}

define struct multivector apply(struct multivector r, struct multivector a) {
    return geometric(geometric(r, a), reverse(r))
}

// Such as "0.50 - 2.00 e13", with the coefficients rounded.
define string multivector_text(struct multivector a, places) {
    string text
    for (number i = 0; i < blades; i++) {
        number x = round(a.of[i], places)
        if (!x) continue
        text += (text ? format(" %s %f", x < 0 ? "-" : "+", abs(x)) : format("%f", x))
        if (i) text += " e"
        for (number n = 1; 2^(n - 1) <= i; n++) if (band(i, 2^(n - 1))) text += format("%d", n)
    }
    return text ? text : "0"
}
