// The library of statistics.
include "../../../examples/statistics.b"
scale = 4
while (-> v[n]) w[n] = 1 - 2 * v[n], n++
sum(v[], n); mean(v[], n); minimum(v[], n); maximum(v[], n)
variance(v[], n); deviation(v[], n); covariance(v[], w[], n); correlation(v[], w[], n)
slope(v[], w[], n); intercept(v[], w[], n)
median(v[], n); quantile(v[], n, 0.9); quantile(v[], n, 1)
sort(v[], n)
for (i = 0; i < n; i++) <- v[i], i < n - 1 ? " " : "\n"
