// The numbers that have no prime factor but 2, 3 and 5, in order.
//
// They are 1, and then the merger of themselves times 2, times 3 and times 5. Each of those steps is
// a thread, and a signal is the queue between two.

define void times(factor, signal from, signal to) {
    number n
    while (1) { pause from, n; resume to, factor * n }
}

// What is in both streams goes out once.
define void merge(signal left, signal right, signal to) {
    number a, b
    pause left, a; pause right, b
    while (1) {
        number least = min(a, b)
        resume to, least
        if (a == least) pause left, a
        if (b == least) pause right, b
    }
}

signal copies[], products[], partial, all
number primes[] = {2, 3, 5}
for (number i = 0; i < 3; i++) spawn times(primes[i], copies[i], products[i])
spawn merge(products[0], products[1], partial)
spawn merge(partial, products[2], all)

resume all, 1
for (k = 1; k <= 100000; k++) {
    pause all, n
    if (k <= 20) <- n, (k < 20 ? " " : "\n")
    if (k == 1691 || k == 100000) <- format("number %d is %,d\n", k, n)
    for (i = 0; i < 3; i++) resume copies[i], n
}
