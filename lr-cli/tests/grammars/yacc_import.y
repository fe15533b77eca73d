// Characters get names, and actions become comments.
// lr import
%token NUM
%left '+'
%%
e : e '+' e { $$ = $1 + $3; } | NUM ;
