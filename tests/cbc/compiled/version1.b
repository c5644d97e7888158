/* The source of version1.cbo. It uses every construct of that version. */
include "version1_part.b"
lifted(5)

/* Types, constants and the plain operators. */
struct point { x, y }
struct node { string name; struct node *next; word marks[] }
union either { number n; string s; struct point p }
struct opaque *nowhere
complex z = comp(1, 2); galois g = $1; word w = 7
quaternion q = quat(1, 2, 3, 4)
<- z * z, " ", g + g, " ", w / 2, " ", conj(q), " ", 2.5e1 % 7 ^ 2 - -0x1F, " ", 11'1', "\n"
<- 1 < 2, 1 <= 2, 1 > 2, 1 >= 2, 1 == 2, 1 != 2, !w, w && 0, w || 0, "\n"
<- "a \"quotation\", é
and a second line\n"
i = 1; i += 2; <- i++, i--, ++i, --i, "\n"
ibase = 16; FF; ibase = A
-> i; i

/* Arrays, pointers and records. */
number a[] = {1, 2, 3}, *p
p = a[]; (p)[1] + *(p + 2)
p = 0; new p; *p = 4; *p; free p
struct node first; first.name = "first"; first.next = &first; first.marks[2] = 9
first.next->marks[2]
define struct { number low; struct point high } split(n) { return {n % 10, {n / 10, n}} }
({i, {j, k}} = split(42)); <- i, " ", j, " ", k, " ", split(57).high.x, "\n"
define fib[n] { return n < 2 ? n : fib[n - 1] + fib[n - 2] }
fib[30]

/* Functions. */
define sum(...v[]) { auto i, total; for (i = 0; i < count(v[]); i++) total += v[i]; return total }
sum(1, 2) + sum(...a[])
define number (*counter(start))() { return define () { return start++ } }
number (*next)() = counter(10), (*root)(number x) = &sqrt()
(next)() + (next)() + (root)(16)
define early() { return later(2) }
define later(n) { return 2 * n }
early()
define ticket() { static number last_one = 100; return ++last_one }
ticket() + ticket()
define void peek() { extern i; extern auto string label; <- label, i, "\n" }
define void poke() { auto string label; auto i; label = "i is "; i = 99; peek() }
poke()
define void shout() { <- str(1), "\n" }
shout()
define str(n) { return n + 1 }
shout()

/* Switches. */
define string kind(union either e) { return e @n: "number" @s: "string" ? "point" }
<- kind(1), " ", kind("s"), " ", (i @< -1: 1 @2: 2 @>= 3: 3), ("b" @"a": 1 @"b": 2), (g @$1: 5), "\n"

/* Blocks and Jolt. */
for (number n = 0; n < 9; n++) { struct local { v }; struct local it = {n}; <- 1 + (it.v < 2 ? it.v : break) }
<- "\n"
define depth(n) { number k = n; return (x: k ? (number m = k--; m + goto x) : 0) }
depth(4)
define escape(n) { { number k = n; k = (x: k ? (number m = k--; m + goto x) : return 77) } }
escape(3)

2 * (number n = 3; n += 1; n) + (i = 0, x: i++ < 3 ? goto x : i)

/* Threads. */
auto own = 1
define tally() { static auto calls; return ++calls }
signal reply
spawn { pause go, i; own = i; resume reply, own + tally() }
spawn { pause never }
resume go, 20; pause reply, j; <- j, " ", own, " ", tally(), "\n"
resume idle; kill never

/* Messages, and the ways to end. */
lifted(0)
log "no folder/trace"
log
if (own == 2) halt
quit
