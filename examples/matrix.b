// Vectors and matrices. A matrix is a `number m[][]`, and its row m[i] is a vector. Sizes are
// arguments. A result goes into the first argument, which may also be an operand.
// A function that has nothing to return gives 0: assign that, or the call prints it.

define dot(u[], v[], n) {
    auto total
    while (n--) total += u[n] * v[n]
    return total
}

define norm(v[], n) { return sqrt(dot(v[], v[], n)) }

define copy_vector(to[], v[], n) { while (n--) to[n] = v[n] }

// to = u + factor * v
define add_vector(to[], u[], factor, v[], n) { while (n--) to[n] = u[n] + factor * v[n] }

define cross(to[], u[], v[]) {
    auto x, y
    x = u[1] * v[2] - u[2] * v[1]
    y = u[2] * v[0] - u[0] * v[2]
    to[2] = u[0] * v[1] - u[1] * v[0]
    to[0] = x; to[1] = y
}

define write_vector(v[], n) {
    auto i
    for (i = 0; i < n; i++) <- v[i], i < n - 1 ? " " : "\n"
}

// Gives the count of elements read.
define read_matrix(to[][], rows, columns) {
    auto i, j, count
    for (i = 0; i < rows; i++) for (j = 0; j < columns; j++) count += -> to[i][j]
    return count
}

define write_matrix(m[][], rows, columns) {
    auto i, none
    for (i = 0; i < rows; i++) none = write_vector(m[i], columns)
}

define copy_matrix(to[][], m[][], rows, columns) {
    auto none
    while (rows--) none = copy_vector(to[rows], m[rows], columns)
}

// to = a + factor * b
define add_matrix(to[][], a[][], factor, b[][], rows, columns) {
    auto none
    while (rows--) none = add_vector(to[rows], a[rows], factor, b[rows], columns)
}

define identity(to[][], n) {
    auto i, j
    for (i = 0; i < n; i++) for (j = 0; j < n; j++) to[i][j] = (i == j)
}

define trace(m[][], n) {
    auto total
    while (n--) total += m[n][n]
    return total
}

define transpose(to[][], m[][], rows, columns) {
    auto turned[][], i, j
    for (i = 0; i < rows; i++) for (j = 0; j < columns; j++) turned[j][i] = m[i][j]
    return copy_matrix(to[], turned[], columns, rows)
}

// to = m v
define apply(to[], m[][], v[], rows, columns) {
    auto image[], i
    for (i = 0; i < rows; i++) image[i] = dot(m[i], v[], columns)
    return copy_vector(to[], image[], rows)
}

// to = a b, where a has `inner` columns and b as many rows.
define multiply(to[][], a[][], b[][], rows, inner, columns) {
    auto turned[][], none
    none = transpose(turned[], b[], inner, columns)
    while (rows--) none = apply(to[rows], turned[], a[rows], columns, inner)
}

// Eliminates in the n rows of m until its first n columns are d times the identity, and gives d, their
// determinant. Each division is exact (Bareiss), so no digit is lost and a singular matrix gives 0.
define eliminate(m[][], n, columns) {
    auto held[][], previous, pivot, factor, outer_scale, i, j, k
    outer_scale = scale
    for (i = 0; i < n; i++) for (j = 0; j < columns; j++) if (scale(m[i][j]) > k) k = scale(m[i][j])
    scale = 2 * n * k
    for (previous = 1, k = 0; k < n; previous = pivot, k++) {
        for (i = k; i < n && !m[i][k]; i++) ;
        if (i == n) { previous = 0; break }
        // Swapping two rows and negating one keeps the determinant.
        if (i != k) {
            held[0] = m[i]; m[i] = m[k]; m[k] = held[0]
            for (j = 0; j < columns; j++) m[i][j] = -m[i][j]
        }
        pivot = m[k][k]
        for (i = 0; i < n; i++) if (i != k)
            for (factor = m[i][k], j = 0; j < columns; j++)
                m[i][j] = (pivot * m[i][j] - factor * m[k][j]) / previous
    }
    scale = outer_scale
    return previous
}

define determinant(m[][], n) {
    auto work[][], none
    none = copy_matrix(work[], m[], n, n)
    return eliminate(work[], n, n) / 1
}

// Solves m to = v. Gives 1, or 0 if m is singular.
define solve(to[], m[][], v[], n) {
    auto work[][], d, i
    d = copy_matrix(work[], m[], n, n)
    for (i = 0; i < n; i++) work[i][n] = v[i]
    if (!(d = eliminate(work[], n, n + 1))) return 0
    for (i = 0; i < n; i++) to[i] = work[i][n] / d
    return 1
}

// Gives 1, or 0 if m is singular.
define invert(to[][], m[][], n) {
    auto work[][], d, i, j
    d = copy_matrix(work[], m[], n, n)
    for (i = 0; i < n; i++) work[i][n + i] = 1
    if (!(d = eliminate(work[], n, 2 * n))) return 0
    for (i = 0; i < n; i++) for (j = 0; j < n; j++) to[i][j] = work[i][n + j] / d
    return 1
}
