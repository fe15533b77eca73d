// Application has no token to take a level from.
// lr check --json
grammar! {
    struct G;
    %token Token { Name }
    e : e e | Name ;
}
