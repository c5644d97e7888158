// Fits a line and a parabola to the heights of a thrown ball.

include "statistics.b"
include "matrix.b"

number powers[][], turned[][], normal[][]

scale = 6
n = 7
height[0] = 1.5; height[1] = 7.8; height[2] = 11.6; height[3] = 13.0
height[4] = 11.9; height[5] = 8.4; height[6] = 2.4
for (i = 0; i < n; i++) time[i] = i * 0.5

<- "mean ", mean(height[], n), ", median ", median(height[], n)
<- ", deviation ", deviation(height[], n), "\n"
<- "line: ", intercept(time[], height[], n), " + ", slope(time[], height[], n), " t"
<- ", correlation ", correlation(time[], height[], n), "\n"

// The normal equations, for the coefficients of 1, t and t^2.
for (i = 0; i < n; i++) for (j = 0; j < 3; j++) powers[i][j] = time[i]^j
none = transpose(turned[], powers[], n, 3)
none = multiply(normal[], turned[], powers[], 3, n, 3)
none = apply(fit[], turned[], height[], 3, n)
if (solve(fit[], normal[], fit[], 3)) <- "parabola: ", fit[0], " + ", fit[1], " t + ", fit[2], " t^2\n"
quit
