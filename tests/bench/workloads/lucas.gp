m=2^4423-1;s=4;for(i=1,4400,s=(s*s-2)%m);print(s);quit
