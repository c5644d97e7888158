// One formula turns a vector in space and boosts one in spacetime.

include "clifford.b"

define void show(string title, struct multivector a) {
    <- format("%-28s %s\n", title, multivector_text(a, 3))
}

scale = 20
signature(1, 1, 1)
struct multivector x = vector(1), y = vector(0, 1), z = vector(0, 0, 1)
struct multivector u = vector(1, 2, 3), v = vector(4, 5, 6)
show("u . v", inner(u, v))
show("u ^ v", wedge(u, v))
show("a volume, u ^ v ^ z", wedge(wedge(u, v), z))

// A quarter turn about x and then one about z make a third of a turn about the diagonal.
struct multivector turn = geometric(rotor(wedge(x, y), pi() / 2), rotor(wedge(y, z), pi() / 2))
show("two quarter turns", turn)
show("u, turned", apply(turn, u))

// The rotors of space are the quaternions.
quaternion q = quat(turn.of[0], -turn.of[6], turn.of[5], -turn.of[3])
q = q * quat(0, 1, 2, 3) / q
show("the same by a quaternion", vector(im(q), jm(q), km(q)))

// Two boosts of 3/5 the speed of light make one of 15/17.
signature(1, -1, -1, -1)
struct multivector time = vector(1)
struct multivector boost = rotor(wedge(time, vector(0, 1)), ln((1 + 0.6) / (1 - 0.6)) / 2)
struct multivector moving = apply(boost, apply(boost, time))
show("a clock, boosted twice", moving)
show("its speed", scalar(moving.of[2] / moving.of[1]))
show("its interval", inner(moving, moving))
quit
