// An accepted conflict is explained only on request.
// lr check --all
// lr check --json --no-examples
grammar! {
    struct G;
    %token Token { If, Else, Go }
    %expect 1;
    s : If s | If s Else s | Go ;
}
