g(a,b)=my(r);while(b!=0,r=a%b;a=b;b=r);a;
s=0;for(i=1,10,s+=g(3^21000+i,7^11800+i));print(s);quit
