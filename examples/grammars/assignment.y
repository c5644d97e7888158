/* LALR(1) but not SLR(1): '=' can follow a value somewhere, though never at the start. */
%token ID
%%
statement : place '=' value | value ;
place     : '*' value | ID ;
value     : place ;
