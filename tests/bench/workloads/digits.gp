print(3^1000000);quit
