/* GF(256): a Reed-Solomon encoder's shift register, against Lua with tables of logarithms. */
galois g[], r[], m, f
x[0] = 1; x[2] = 1; x[3] = 1; x[4] = 1
t = field(2, 8, x[])
for (j = 0; j < 32; j++) g[j] = $10 ^ (j * j)
m = $1
for (i = 0; i < 40000; i++) {
  m = m * $11 + $1; f = m + r[31]
  for (j = 31; j > 0; j--) r[j] = r[j - 1] + f * g[j]
  r[0] = f * g[0]
}
for (j = 0; j < 32; j++) { t = gal_get(r[j], x[]); s = 0; for (k = 7; k >= 0; k--) s = 2 * s + x[k]; s }
