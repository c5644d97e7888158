function m(a,b) local s=scale scale=0 local r=a%b scale=s return r end
scale=20 t=0 for i=0,999999 do t=t+m(i,7) end print(t)
