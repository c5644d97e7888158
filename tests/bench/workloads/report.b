/* Strings and numbers, printed item by item. */
for (i = 0; i < 300000; i++) { <- "row "; <- i; <- ": "; <- i * i; <- "\n" }
