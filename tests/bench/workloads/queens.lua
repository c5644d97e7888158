local q={}
local function safe(r,c)
  for i=1,r do local d=q[i]-c if d==0 or d==r-i+1 or d==i-1-r then return false end end
  return true
end
local function place(r,n)
  if r==n then return 1 end
  local t=0
  for c=0,n-1 do if safe(r,c) then q[r+1]=c t=t+place(r+1,n) end end
  return t
end
print(place(0,10))
