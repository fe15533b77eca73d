// The keyword cannot match the pattern of its fallback.
grammar! {
    struct G;
    %token Token { If "if", Name(String) }
    %fallback Name "if";
    s : "if" Name ;
}
