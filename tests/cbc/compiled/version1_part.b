/* Included by version1.b. */
static number hidden = 5
static number helper(x)
define helper(x) { return x + hidden }
define lifted(x) { return helper(x) / x }
