// Fits a line and a parabola to the heights of a thrown ball.

include "statistics.b"
include "matrix.b"

number powers[][], turned[][], normal[][]

scale = 6
number height[] = {1.5, 7.8, 11.6, 13.0, 11.9, 8.4, 2.4}, n = count(height[])
for (i = 0; i < n; i++) time[i] = i * 0.5

<- "mean ", mean(height[], n), ", median ", median(height[], n)
<- ", deviation ", deviation(height[], n), "\n"
<- "line: ", intercept(time[], height[], n), " + ", slope(time[], height[], n), " t"
<- ", correlation ", correlation(time[], height[], n), "\n"

// The normal equations, for the coefficients of 1, t and t^2.
for (i = 0; i < n; i++) for (j = 0; j < 3; j++) powers[i][j] = time[i]^j
transpose(turned[], powers[], n, 3)
multiply(normal[], turned[], powers[], 3, n, 3)
apply(fit[], turned[], height[], 3, n)
if (solve(fit[], normal[], fit[], 3)) <- format("parabola: %.3f %+.3f t %+.3f t^2\n", fit[0], fit[1], fit[2])
quit
