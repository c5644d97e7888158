a() -- to the end of the line ]] b()
--[[ long ]] c() --[==[
]] d()
]==] e()
--[ short f()
--[= short g()
---[[ short
h()
--]]
i("-- in a string") --
