local function f(a,n,x)
  local l,h=0,n
  while l<h do local m=(l+h)//2 if a[m+1]<x then l=m+1 else h=m end end
  return l
end
local b,t={},0
for i=0,999 do b[i+1]=3*i end
for i=0,99999 do t=t+f(b,1000,i%3000) end
print(t)
