// Multiplies two polynomials by a fast Fourier transform over the complex numbers.

// Transforms the n values from[0], from[stride], ... into to[0..n). Pointers pick the halves.
define void transform(complex *to, complex *from, stride, n, complex root) {
    if (n == 1) { *to = *from; return }
    number half = n / 2
    transform(to, from, 2 * stride, half, root^2)
    transform(to + half, from + stride, 2 * stride, half, root^2)
    complex twiddle = 1
    for (number k = 0; k < half; k++, to++, twiddle *= root) {
        complex odd = twiddle * *(to + half)
        *(to + half) = *to - odd
        *to += odd
    }
}

// The product of two polynomials with whole coefficients, whose degrees sum to less than n,
// a power of two.
define void convolve(product[], complex a[], complex b[], n) {
    complex root = comp(cos(2 * pi() / n), sin(2 * pi() / n)), left[], right[]
    transform(left[], a[], 1, n, root)
    transform(right[], b[], 1, n, root)
    for (number k = 0; k < n; k++) left[k] *= right[k]
    transform(right[], left[], 1, n, conj(root))
    for (number k = 0; k < n; k++) product[k] = round(re(right[k]) / n, 0)
}

// (1 + x)^10 (1 - x)^5
complex rising[], falling[]
for (k = 0; k <= 10; k++) rising[k] = binom(10, k), falling[k] = (-1)^k * binom(5, k)

scale = 30
convolve(product[], rising[], falling[], 16)
for (k = 0; k < 16; k++) <- product[k], k < 15 ? " " : "\n"
quit
