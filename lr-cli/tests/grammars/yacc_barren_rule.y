// In yacc, a rule that derives nothing is only a warning.
%%
s : 'a' | t ;
t : t 'b' ;
