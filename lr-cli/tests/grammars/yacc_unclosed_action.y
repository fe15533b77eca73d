// The brace is never closed.
%%
s : 'a' { if (x) { ;
