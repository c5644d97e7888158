// A thousand digits of pi, by Machin's formula: pi/4 = 4 atan(1/5) - atan(1/239).

// atan(1/n) = 1/n - 1/(3 n^3) + 1/(5 n^5) - ..., summed until the terms vanish at this scale.
define atan_of_inverse(n) {
    auto sum, power, k
    for (power = 1/n; power != 0; power /= -n*n) sum += power / (2*k++ + 1)
    return sum
}

define pi(places) {
    auto outer_scale = scale
    // Every term is truncated, so work with digits to spare and drop them at the end.
    scale = places + length(places) + 10
    number value = 16*atan_of_inverse(5) - 4*atan_of_inverse(239)
    scale = places
    value /= 1
    scale = outer_scale
    return value
}

pi(1000)

// Without this, cbc would go on to read standard input.
quit
