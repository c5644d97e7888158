/* Twenty-place complex numbers: a discrete Fourier transform by Horner's rule. */
complex w, z, h, t, a[]
scale = 20
w = comp(.99992470183914454092, .01227153828571992607); z = 1
for (i = 0; i < 512; i++) a[i] = comp(i / 700, 1 / (i + 1))
for (k = 0; k < 512; k++) {
  h = 0
  for (i = 0; i < 512; i++) h = h * z + a[i]
  t += h; z *= w
}
re(t); im(t)
