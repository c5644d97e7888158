struct point { x, y }
define struct point plus(struct point a, struct point b) { return {a.x + b.x, a.y + b.y} }
struct body { struct point at, speed }
struct body bodies[]
for (i = 0; i < 1000; i++) bodies[i] = {{i, 0}, {1, i % 7}}
for (round = 0; round < 2000; round++)
    for (i = 0; i < 1000; i++) {
        bodies[i].at = plus(bodies[i].at, bodies[i].speed)
        if (bodies[i].at.y > 100) bodies[i].speed.y -= 1
        if (bodies[i].at.y < 0) bodies[i].speed.y += 1
    }
for (i = 0; i < 1000; i++) s += bodies[i].at.x + bodies[i].at.y
s
