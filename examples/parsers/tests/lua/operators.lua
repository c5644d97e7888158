x = a or b and c < d | e ~ f & g << h .. i + j * -k ^ l
x = a ^ b * c + d .. e >> f & g ~ h | i == j and k or l
x = a - b - c, a / b // c % d, a < b > c <= d >= e ~= f
x = a .. b .. c, a ^ b ^ c, a ^ -b ^ c
x = not a == b, #a + 1, ~a ~ ~b, - -a, -a.b(c)
x = (a + b) * c
