// An action runs before the alternatives differ.
grammar! {
    struct G;
    %token Token { A, B, C }
    s : A { enter() } B A | A B C ;
}
