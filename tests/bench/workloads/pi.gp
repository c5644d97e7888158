default(realprecision,3020); u=10^3000;
show(t)=printf("%d.%03000d\n",t\u,t%u);
show(4*truncate(atan(1)*u)); show(truncate(exp(1)*u)); show(truncate(log(2)*u)); quit
