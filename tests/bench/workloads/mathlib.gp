T(v)=truncate(v*10^20);
t=0; for(i=1,3000,x=i/100.; t+=T(sin(x))+T(cos(x))+T(atan(x))+T(log(x))+T(exp(-x)));
t\=10^10; printf("%d.%010d\n",t\10^10,t%10^10); quit
