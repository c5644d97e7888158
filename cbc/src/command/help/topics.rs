//! All that `help` says. A new keyword or built-in gets a row here.

/// The words that lead to a topic, how it is written, and what it does. A dialect has the topic if
/// it has the first word.
pub(super) type Topic = (&'static str, &'static str, &'static str);

#[rustfmt::skip]
pub(super) const SECTIONS: &[(&str, &[Topic])] = &[
    ("Operators", &[
        ("/", "a / b", "The quotient, truncated to `scale` places."),
        ("%", "a % b", "What a / b leaves over. It is the usual remainder only when `scale` is 0."),
        ("^", "a ^ n", "The power. The fraction of n is dropped."),
        ("<-", "<- a, b", "Writes the items with nothing between them. \"\\n\" is a newline."),
        ("->", "-> a, b", "Reads values into the variables, and gives how many it read."),
        ("new", "new p", "Points the null pointer p at a fresh array."),
        ("free", "free p", "Releases the array that `new` made, and clears p."),
    ]),
    ("Statements", &[
        ("if else", "if (x < 0) { ... } else { ... }", "Runs the first part if the condition is not 0, else the second, if there is one."),
        ("while", "while (n > 0) { ... }", "Repeats for as long as the condition is not 0."),
        ("do", "do { ... } while (n > 0)", "Repeats, and tests after each round."),
        ("for", "for (i = 0; i < n; i++) { ... }", "Runs the first clause once, tests the second before each round, and runs the third after."),
        ("break", "break", "Leaves the innermost loop."),
        ("continue", "continue", "Starts the next round of the innermost loop."),
        ("goto", "goto name", "Jumps to the label `name:` in the same function or statement."),
        ("print", "print a, \"text\\n\"", "Writes the items with nothing between them."),
        ("include", "include \"file\"", "Runs a file."),
        ("log", "log \"file\"", "Appends what is typed to a file, until `log` alone. For a logarithm, see `l`."),
        ("limits", "limits", "Prints the limits."),
        ("warranty", "warranty", "Prints the licence."),
        ("halt", "halt", "Ends the program when it runs."),
        ("quit", "quit", "Ends the program when it is read."),
    ]),
    ("Definitions", &[
        ("define", "define f(x, a[]) { ... }", "Defines a function, here of a number and an array."),
        ("auto", "auto x, a[]", "Declares locals, at the start of a function. They start as 0."),
        ("return", "return (x)", "Ends a call with a value, or alone with 0."),
        ("void", "define void f(x) { ... }", "Defines a function that has no value, so that a call prints nothing."),
        ("number", "number x, a[][], *p", "Declares numbers, arrays or pointers. A name that is not declared is a number."),
        ("complex", "complex z", "Declares complex numbers. `comp` makes one."),
        ("galois", "galois g", "Declares elements of the finite field, such as $101. `field` chooses it."),
        ("string", "string s", "Declares strings."),
    ]),
    ("Variables", &[
        ("scale", "scale = 20", "The decimal places that quotients and roots get. scale(x) gives those of x."),
        ("ibase", "ibase = 16", "The base of input. Digits past 9 are capitals, and `ibase = A` goes back to ten."),
        ("obase", "obase = 16", "The base of output. Set it before `ibase`, in which its value is read."),
        ("last", "last", "The last number printed. A lone `.` is the same."),
        ("lastc lastg lasts", "lastc, lastg, lasts", "The last complex, galois and string printed. Also .c, .g and .s."),
    ]),
    ("Functions", &[
        ("sqrt", "sqrt(x)", "The square root, to `scale` places or those of x."),
        ("length", "length(x)", "The digits of x before the point, plus its decimal places."),
        ("read", "read()", "The next number on standard input."),
        ("random", "random()", "A pseudo-random integer below 2^31. Every run has the same sequence."),
        ("comp", "comp(x, y)", "The complex number x + iy."),
        ("re im", "re(z), im(z)", "The real and the imaginary part."),
        ("field", "field(p, m, g[])", "Chooses GF(p^m), with x^m = g[0] + g[1] x + ... Gives 0 on success."),
        ("gal_p gal_m", "gal_p(), gal_m()", "The p and the m of the field GF(p^m)."),
        ("gal_gx", "gal_gx(g[])", "Fills in the g of `field`, and gives m."),
        ("gal_set", "gal_set(d, c[])", "The element c[0] + c[1] x + ... + c[d] x^d."),
        ("gal_get", "gal_get(e, c[])", "Fills in the coefficients of the element e, and gives m."),
        ("ifile", "ifile(name)", "Makes `->` read a file, or with 0 standard input. Gives 1 on success."),
        ("ofile afile", "ofile(name), afile(name)", "Make output replace a file or add to it; 0 is standard output. Give 1 on success."),
        ("shell", "shell(command)", "Runs a command. Gives 1 on success."),
    ]),
    ("With -l", &[
        ("s", "s(x)", "The sine of x radians."),
        ("c", "c(x)", "The cosine of x radians."),
        ("a", "a(x)", "The arctangent, in radians. 4 * a(1) is pi."),
        ("l", "l(x)", "The natural logarithm."),
        ("e", "e(x)", "The exponential. e(y * l(x)) is x to any power y."),
        ("j", "j(n, x)", "The Bessel function of the first kind, of order n."),
    ]),
];
