// It might have changed the tables.
%no-default-prec
%%
s : 'a' ;
