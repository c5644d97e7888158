// Do two trees have the same leaves, from left to right?
//
// Each tree is walked by plain recursion, in a thread that stops at every leaf. So the answer comes
// at the first difference, with no list of leaves and no stack kept by hand.

struct tree { string leaf; struct tree branches[] }
struct walk { signal wanted, found }

define void visit(struct tree t, struct walk w) {
    if (t.leaf) { pause w.wanted; resume w.found, t.leaf }
    for (number i = 0; i < count(t.branches[]); i++) visit(t.branches[i], w)
}

// After the last leaf comes the empty string.
define struct walk start(struct tree t) {
    struct walk w
    spawn { visit(t, w); pause w.wanted; resume w.found, "" }
    return w
}

define string next(struct walk w) {
    string leaf
    resume w.wanted
    pause w.found, leaf
    return leaf
}

define string compare(struct tree a, struct tree b) {
    struct walk left = start(a), right = start(b)
    string x, y
    do { x = next(left); y = next(right) } while (x == y && x)
    kill left.wanted; kill right.wanted
    return x == y ? "the same" : format("different: %s against %s", x, y)
}

struct tree leaning = {"", {{"", {{"", {{"a"}, {"b"}}}, {"c"}}}, {"d"}}}
struct tree even = {"", {{"", {{"a"}, {"b"}}}, {"", {{"c"}, {"d"}}}}}
struct tree other = {"", {{"a"}, {"", {{"x"}, {"c"}}}}}

compare(leaning, even)
compare(even, other)
