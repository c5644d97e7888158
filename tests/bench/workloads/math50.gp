default(realprecision,57); u=10^50; T(v)=truncate(v*u);
t=0; for(i=1,1000,x=i/100.; t+=T(sin(x))+T(cos(x))+T(atan(x))+T(log(x))+T(exp(-x)));
t\=10^10; printf("%d.%040d\n",t\10^40,t%10^40); quit
