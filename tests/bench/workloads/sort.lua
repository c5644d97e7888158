local n,x,a=2500,1,{}
for i=0,n-1 do x=(x*1103515245+12345)%2147483648 a[i]=x end
for i=1,n-1 do local v,j=a[i],i while j>0 and a[j-1]>v do a[j]=a[j-1] j=j-1 end a[j]=v end
print(a[0],a[n//2],a[n-1])
