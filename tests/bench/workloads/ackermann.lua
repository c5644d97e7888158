local function k(m,n) if m==0 then return n+1 end if n==0 then return k(m-1,1) end return k(m-1,k(m,n-1)) end
print(k(3,8))
