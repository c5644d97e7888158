struct state { a, b, count }
struct state p = {1, 2}, all[]
for (i = 0; i < 5000000; i++) {
    p.a = (p.a * 3 + p.b) % 1009
    p.b += p.a % 5
    all[p.a].count++
}
p.b + all[7].count
