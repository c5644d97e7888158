local t=0
for i=1,19999 do local n=i while n~=1 do if n%2==0 then n=n//2 else n=3*n+1 end t=t+1 end end
print(t)
