// A literal after `on` that no rule uses needs an entry in `%lexer`, as `<>` has.
grammar! {
    struct G;
    %lexer { Name = "[a-z]", "<>" }
    s : Name %message("write `~=`" on "<>" "!=") "~=" Name ;
}
