// Vectors and matrices. A matrix is a `number m[][]`, and its row m[i] is a vector. Sizes are
// arguments. A result goes into the first argument, which may also be an operand.

define dot(u[], v[], n) {
    auto total
    while (n--) total += u[n] * v[n]
    return total
}

define norm(v[], n) { return sqrt(dot(v[], v[], n)) }

define void copy_vector(to[], v[], n) { while (n--) to[n] = v[n] }

// to = u + factor * v
define void add_vector(to[], u[], factor, v[], n) { while (n--) to[n] = u[n] + factor * v[n] }

define void cross(to[], u[], v[]) {
    ({to[0], to[1], to[2]} =
        {u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]})
}

define void write_vector(v[], n) {
    auto i
    for (i = 0; i < n; i++) <- v[i], i < n - 1 ? " " : "\n"
}

// Gives the count of elements read.
define read_matrix(to[][], rows, columns) {
    auto i, j, count
    for (i = 0; i < rows; i++) for (j = 0; j < columns; j++) count += -> to[i][j]
    return count
}

define void write_matrix(m[][], rows, columns) {
    auto i
    for (i = 0; i < rows; i++) write_vector(m[i], columns)
}

define void copy_matrix(to[][], m[][], rows, columns) {
    while (rows--) copy_vector(to[rows], m[rows], columns)
}

// to = a + factor * b
define void add_matrix(to[][], a[][], factor, b[][], rows, columns) {
    while (rows--) add_vector(to[rows], a[rows], factor, b[rows], columns)
}

define void identity(to[][], n) {
    auto i, j
    for (i = 0; i < n; i++) for (j = 0; j < n; j++) to[i][j] = (i == j)
}

define trace(m[][], n) {
    auto total
    while (n--) total += m[n][n]
    return total
}

define void transpose(to[][], m[][], rows, columns) {
    auto turned[][], i, j
    for (i = 0; i < rows; i++) for (j = 0; j < columns; j++) turned[j][i] = m[i][j]
    copy_matrix(to[], turned[], columns, rows)
}

// to = m v
define void apply(to[], m[][], v[], rows, columns) {
    auto image[], i
    for (i = 0; i < rows; i++) image[i] = dot(m[i], v[], columns)
    copy_vector(to[], image[], rows)
}

// to = a b, where a has `inner` columns and b as many rows.
define void multiply(to[][], a[][], b[][], rows, inner, columns) {
    auto turned[][]
    transpose(turned[], b[], inner, columns)
    while (rows--) apply(to[rows], turned[], a[rows], columns, inner)
}

// Eliminates in the n rows of m until its first n columns are d times the identity, and gives d, their
// determinant. Each division is exact (Bareiss), so no digit is lost and a singular matrix gives 0.
define eliminate(m[][], n, columns) {
    auto held[][], previous, pivot, factor, outer_scale = scale, i, j, k
    for (i = 0; i < n; i++) for (j = 0; j < columns; j++) k = max(k, scale(m[i][j]))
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
    auto work[][]
    copy_matrix(work[], m[], n, n)
    return eliminate(work[], n, n) / 1
}

// Solves m to = v. Gives 1, or 0 if m is singular.
define solve(to[], m[][], v[], n) {
    auto work[][], d, i
    copy_matrix(work[], m[], n, n)
    for (i = 0; i < n; i++) work[i][n] = v[i]
    if (!(d = eliminate(work[], n, n + 1))) return 0
    for (i = 0; i < n; i++) to[i] = work[i][n] / d
    return 1
}

// Gives 1, or 0 if m is singular.
define invert(to[][], m[][], n) {
    auto work[][], d, i, j
    copy_matrix(work[], m[], n, n)
    for (i = 0; i < n; i++) work[i][n + i] = 1
    if (!(d = eliminate(work[], n, 2 * n))) return 0
    for (i = 0; i < n; i++) for (j = 0; j < n; j++) to[i][j] = work[i][n + j] / d
    return 1
}
