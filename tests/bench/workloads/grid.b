/* Two-dimensional arrays: shortest paths by Floyd and Warshall. */
number d[][]
n = 110
for (i = 1; i <= n; i++) for (j = 1; j <= n; j++) d[i][j] = (i * 37 + j * j * 11) % 101 + 1
for (k = 1; k <= n; k++) for (i = 1; i <= n; i++) for (j = 1; j <= n; j++) {
  if (d[i][k] + d[k][j] < d[i][j]) d[i][j] = d[i][k] + d[k][j]
}
for (i = 1; i <= n; i++) for (j = 1; j <= n; j++) t += d[i][j]
t
