// There is no `%token`.
grammar! {
    struct G;
    s : A ;
}
