// Messages that tie, and that can never be shown. The others get no warning.
grammar! {
    struct G;
    %lexer { Name = "[a-z]" }
    %nonassoc "<";
    s : "let" %message("a name") Name
      | "if" e %message("the same") "then" | "if" e %message("the same") "do"
      | "a" %message("first") "b" | "a" %message("second") "c"
      | "p" p %message("after p") "1" | "p" q %message("after q") "2"
      | "s" %message("shifted" on "t") "t"
      | "r" reduced "t"
      | "o" %message("outer") inner
      | "e" ended %message("too late") ";"
      ;
    e : Name | e %message("chained" on "<") "<" e ;
    p : "x" ;
    q : "x" ;
    reduced : "x" %message("reduced" on "t") ;
    inner : %message("inner") "x" ;
    ended : "x" %message("ended") ;
}
