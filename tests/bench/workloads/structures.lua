local function plus(a, b) return {x = a.x + b.x, y = a.y + b.y} end
local bodies = {}
for i = 0, 999 do bodies[i] = {at = {x = i, y = 0}, speed = {x = 1, y = i % 7}} end
for round = 0, 1999 do
  for i = 0, 999 do
    bodies[i].at = plus(bodies[i].at, bodies[i].speed)
    if bodies[i].at.y > 100 then bodies[i].speed.y = bodies[i].speed.y - 1 end
    if bodies[i].at.y < 0 then bodies[i].speed.y = bodies[i].speed.y + 1 end
  end
end
local s = 0
for i = 0, 999 do s = s + bodies[i].at.x + bodies[i].at.y end
print(s)
