// The library of vectors and matrices.
include "../../../examples/matrix.b"
number m[][], inverse[][], product[][]
scale = 5
read_matrix(m[], 3, 3)
determinant(m[], 3); trace(m[], 3)
invert(inverse[], m[], 3)
write_matrix(inverse[], 3, 3)
identity(product[], 3); add_matrix(product[], product[], 2, m[], 3, 3)
multiply(product[], product[], product[], 3, 3, 2); write_matrix(product[], 3, 2)
cross(v[], m[1], m[2]); write_vector(v[], 3)
dot(v[], m[1], 3); norm(m[1], 3)
add_vector(m[0], m[1], 3, m[2], 3)
determinant(m[], 3); invert(inverse[], m[], 3); solve(v[], m[], v[], 3)
