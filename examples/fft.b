// Multiplies two polynomials by a fast Fourier transform over the complex numbers.

// The primitive n-th root of unity, for n a power of two, by halving angles.
define complex root_of_unity(n) {
    auto cosine
    if (n == 2) return -1
    cosine = re(root_of_unity(n / 2))
    return comp(sqrt((1 + cosine) / 2), sqrt((1 - cosine) / 2))
}

// Transforms the n values from[0], from[stride], ... into to[0..n). Pointers pick the halves.
define transform(complex *to, complex *from, stride, n, complex root) {
    auto half, k
    complex twiddle, odd
    if (n == 1) { *to = *from; return }
    half = n / 2
    k = transform(to, from, 2 * stride, half, root^2)
    k = transform(to + half, from + stride, 2 * stride, half, root^2)
    for (twiddle = 1, k = 0; k < half; k++, to++, twiddle *= root) {
        odd = twiddle * *(to + half)
        *(to + half) = *to - odd
        *to += odd
    }
}

define nearest(x) {
    auto outer_scale
    outer_scale = scale
    scale = 0; x = (x + (x < 0 ? -0.5 : 0.5)) / 1; scale = outer_scale
    return x
}

// The product of two polynomials with whole coefficients, whose degrees sum to less than n.
define convolve(product[], complex a[], complex b[], n) {
    auto k
    complex root, left[], right[]
    root = root_of_unity(n)
    k = transform(left[], a[], 1, n, root) + transform(right[], b[], 1, n, root)
    for (k = 0; k < n; k++) left[k] *= right[k]
    k = transform(right[], left[], 1, n, 1 / root)
    for (k = 0; k < n; k++) product[k] = nearest(re(right[k]) / n)
}

// (1 + x)^10 (1 - x)^5
complex rising[], falling[]
for (binomial = 1, k = 0; k <= 10; k++) rising[k] = binomial, binomial = binomial * (10 - k) / (k + 1)
for (binomial = 1, k = 0; k <= 5; k++) falling[k] = binomial, binomial = binomial * (k - 5) / (k + 1)

scale = 30
k = convolve(product[], rising[], falling[], 16)
for (k = 0; k < 16; k++) <- product[k], k < 15 ? " " : "\n"
quit
