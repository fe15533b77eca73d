//! Generated code compiles in the strictest crate, and beside names that shadow the prelude's.

#![no_std]
#![no_implicit_prelude]
#![forbid(unsafe_code)]
#![deny(
    warnings,
    missing_docs,
    unused,
    rust_2018_idioms,
    clippy::pedantic,
    clippy::nursery
)]

/// The names that generated code might lean on.
#[allow(dead_code, non_camel_case_types, non_upper_case_globals, unused_macros)]
pub mod shadowed {
    struct Result;
    struct Option;
    struct Vec;
    struct Ok;
    struct Err;
    struct Some;
    struct None;
    struct Span;
    struct Error;
    trait Iterator {}
    trait IntoIterator {}
    mod core {}
    struct usize;
    struct u32;
    struct bool;
    struct Default;
    trait Clone {}
    const tokens: () = ();
    const context: () = ();
    const value: () = ();
    const text: () = ();
    struct str;
    trait FromStr {}
    macro_rules! unreachable {
        () => {};
    }

    type Count = ::core::primitive::usize;

    /// A token.
    pub enum Token<'a> {
        /// A word.
        Word(&'a ::core::primitive::str),
        /// A comma.
        Comma,
    }

    /// Private, like the type of any rule but the start.
    struct Length(Count);

    ::lr_runtime::grammar! {
        /// Counts letters.
        #[deny(unused)]
        #[derive(::core::fmt::Debug)]
        pub struct Letters<'a>;

        %token Token<'a> { "stop" = Token::Word(word) if word.len() == 4, Word(&'a ::core::primitive::str), Comma "," }
        %context total: Count;
        %error u8;
        %fallback Word "stop";
        %recover length { Length(0) }
        %insert Word { "" }
        %start all;

        all -> Count : lengths=separated<length, ","> end? { $$ = lengths.len(); *total += @$.end; } ;
        length -> Length : Word { *total += $1.len(); } "stop"? { Length($1.len()) } ;
        end : "," "," | error "," "," "," ;
    }

    ::lr_runtime::grammar! {
        /// Has no actions that can fail, and no context.
        pub struct Plain;
        %token u8 { Byte(u8) = byte @ 1.. => byte, "0" = 0 }
        %tree Part;
        %algorithm glr;
        %start pair both;
        %merge both |a, b| { if a > b { a } else { b } }
        both -> u8 : both both { $1 } | bytes=(@L byte=Byte { byte })+ "0" { bytes[0] } ;
        pair -> (u8, u8) : first=Byte "0"* last { (first, $3.unwrap_or(0)) } ;
        last -> ::core::option::Option<u8> : Byte { ::core::option::Option::Some($1) } ;
    }

    ::lr_runtime::grammar! {
        /// Reads text.
        pub struct Sum<'a>;
        %tree Kind;
        %lexer {
            %skip " +",
            %skip "~" %guard |matched, _, opener| matched != opener,
            %skip "#" %scan |_, rest| ::core::option::Option::Some(rest.len()),
            Number(Count) = "[0-9]+",
            Word(&'a ::core::primitive::str) = "[a-z]+",
            Marks(Count) = marks @ "!+" => marks.len(),
        }
        sum -> Count : Number Word Marks { $1 + $2.len() + $3 } ;
    }
}

#[test]
fn parses() {
    use shadowed::{Letters, Plain, Sum, Token};
    let mut total = 0;
    ::core::assert!(
        Letters::parse(
            [Token::Word("abc"), Token::Comma, Token::Word("stop")],
            &mut total
        )
        .is_ok_and(|count| count == 2)
    );
    ::core::assert_eq!(total, 10);
    ::core::assert!(Plain::parse([1, 0, 2]).is_ok_and(|pair| pair == (1, 2)));
    ::core::assert!(Sum::parse("10 ab ! # 7").is_ok_and(|sum| sum == 13));
}
