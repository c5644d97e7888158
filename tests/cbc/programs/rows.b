/* A row lasts for as long as a parameter names it, and has an address. */
number a[][], b[][], (*row)[], (*made)[]
define f(r[]) { a[0] = b[0]; return r[0] }
a[0][0] = 7; a[1][2] = 8
f(a[0])
row = &a[1]; (*row)[2]

/* So it does when its whole array is freed, and when it is passed on. */
define inner(r[]) { free made; r[1] += 1; return r[1] }
define outer(r[]) { return inner(r[]) + r[1] }
new made; (*made)[1] = 4
outer(*made)
