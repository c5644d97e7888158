local exp,log,x={},{},1
for i=0,254 do exp[i]=x exp[i+255]=x log[x]=i x=x<<1 if x>255 then x=x~0x11d end end
local function mul(a,b) if a==0 or b==0 then return 0 end return exp[log[a]+log[b]] end
local g,r,m={},{},1
for j=0,31 do g[j]=exp[j*j%255] r[j]=0 end
for i=1,40000 do
  m=mul(m,3)~1 local f=m~r[31]
  for j=31,1,-1 do r[j]=r[j-1]~mul(f,g[j]) end
  r[0]=mul(f,g[0])
end
for j=0,31 do print(r[j]) end
