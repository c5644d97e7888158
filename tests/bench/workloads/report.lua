for i=0,299999 do io.write("row ",i,": ",i*i,"\n") end
