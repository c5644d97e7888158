function h(n,a,b,c) if n==0 then return 0 end return h(n-1,a,c,b)+1+h(n-1,c,b,a) end
function g(a,b) local r while b~=0 do r=a%b a=b b=r end return a end
s=h(19,1,2,3) for i=1,200000 do s=s+g(i,360) end print(s)
