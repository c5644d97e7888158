// Summary statistics of the first n elements of an array. Quotients and roots have `scale` places.
// No function changes its arguments, except sort.

define sum(v[], n) {
    auto total
    while (n--) total += v[n]
    return total
}

define mean(v[], n) { return sum(v[], n) / n }

define minimum(v[], n) {
    auto least = v[0]
    while (n--) least = min(least, v[n])
    return least
}

define maximum(v[], n) {
    auto most = v[0]
    while (n--) most = max(most, v[n])
    return most
}

// n times the sum of the products of deviations. It is exact, so nothing cancels away.
define comoment(u[], v[], n) {
    auto products, outer_scale = scale, i
    for (i = 0; i < n; i++) {
        scale = max(scale, scale(u[i]) + scale(v[i]))
        products += u[i] * v[i]
    }
    scale *= 2
    products = n * products - sum(u[], n) * sum(v[], n)
    scale = outer_scale
    return products
}

// These three are estimates from a sample: they divide by n - 1.
define covariance(u[], v[], n) { return comoment(u[], v[], n) / (n * (n - 1)) }
define variance(v[], n) { return covariance(v[], v[], n) }

define deviation(v[], n) {
    auto square
    scale *= 2; square = variance(v[], n); scale /= 2
    return sqrt(square) / 1
}

// Pearson's coefficient.
define correlation(u[], v[], n) {
    auto both = comoment(u[], v[], n), squares, outer_scale = scale
    scale = 2 * (scale + scale(both) + scale(squares = comoment(u[], u[], n)) + scale(comoment(v[], v[], n)))
    squares = both^2 / (squares * comoment(v[], v[], n))
    scale = outer_scale
    return (both < 0 ? -1 : 1) * sqrt(squares) / 1
}

// The least-squares line v = intercept + slope * u.
define slope(u[], v[], n) { return comoment(u[], v[], n) / comoment(u[], u[], n) }
define intercept(u[], v[], n) {
    auto spread = comoment(u[], u[], n), rest, outer_scale = scale
    scale = 2 * (scale(spread) + scale(rest = comoment(u[], v[], n)) + scale(sum(v[], n)))
    rest = sum(v[], n) * spread - sum(u[], n) * rest
    scale = outer_scale
    return rest / (n * spread)
}

// Moves v[parent] down to its place in the heap v[0..n).
define void sift(v[], parent, n) {
    auto child, value
    for (value = v[parent]; (child = 2 * parent + 1) < n; parent = child) {
        if (child + 1 < n && v[child + 1] > v[child]) child++
        if (v[child] <= value) break
        v[parent] = v[child]
    }
    v[parent] = value
}

// Heapsort, in place.
define void sort(v[], n) {
    for (number i = n; i--; ) sift(v[], i, n)
    while (n-- > 1) {
        ({v[0], v[n]} = {v[n], v[0]})
        sift(v[], 0, n)
    }
}

// The value that a fraction q of the data lies below, interpolated between neighbours.
define quantile(v[], n, q) {
    auto sorted[], place = q * (n - 1), i = floor(place)
    for (number k = 0; k < n; k++) sorted[k] = v[k]
    sort(sorted[], n)
    return sorted[i] + (place - i) * (sorted[i + 1] - sorted[i]) / 1
}

define median(v[], n) { return quantile(v[], n, 0.5) }
