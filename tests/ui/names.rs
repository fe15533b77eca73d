use lr_runtime::grammar;

enum Token { Number(i64), Plus }

grammar! {
    struct Names;
    %token Token { Number(i64), Plus "+", Plus }
    %left "+" "-";
    %left Plus sum;
    %start total;
    %error u8;
    %error u8;

    sum -> i64 : sum "+" Numbre { $1 + $3 } | list<Number, Plus> | Number %prec Tight ;
    sum -> u8 : Plus { 0 } ;
    list<X> -> i64 : X<Plus> ;
    Number : Plus ;
    error : Plus ;
}

grammar! {
    struct NoRules;
    %token Token { Plus }
}

grammar! {
    struct NoTokens;
    s : Plus ;
}

grammar! {
    struct Fallbacks;
    %token char { B = 'b', C = 'x', A = 'a'..='c', D = 'd' | 'a' }
    %fallback A B C D;
    %fallback B A;
    s : A B C D ;
}

fn main() {
    let _ = Names::parse([Token::Plus]);
    let _ = NoRules::parser();
}
