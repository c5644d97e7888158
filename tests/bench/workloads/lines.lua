for i=0,299999 do io.write(i*i,"\n") end
