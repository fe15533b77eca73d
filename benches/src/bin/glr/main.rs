//! `%algorithm glr` on C++'s casts and declarations, beside `lalr` and Bison's GLR parser.

use lr_benches::{process, row, timed};
use std::hint::black_box;
use std::process::Command;

const ROUNDS: usize = 15;
const TOKENS: usize = 1_000_000;

fn join(left: u64, factor: u64, right: u64) -> u64 {
    left.wrapping_mul(factor).wrapping_add(right)
}

/// `t` is the name of a type, and `n` any other.
macro_rules! statements {
    ($name:ident $algorithm:ident) => {
        lr_runtime::grammar! {
            #[allow(deprecated)]
            struct $name;
            %algorithm $algorithm;
            %expect-rr 1;
            %token u8 { "t" = b't', "n" = b'n', "(" = b'(', ")" = b')', "+" = b'+', "=" = b'=', ";" = b';' }
            %right "=";
            %left "+";
            all -> u64 : %empty { 0 } | a=all b=statement { join(a, 3, b) } ;
            statement -> u64 : expr ";" %dprec 1 | declaration %dprec 2 ;
            expr -> u64
                : "n"                  { 1 }
                | "t" "(" a=expr ")"   { a.wrapping_add(2) }
                | a=expr "+" b=expr    { join(a, 3, b) }
                | a=expr "=" b=expr    { join(a, 5, b) }
                ;
            declaration -> u64
                : "t" a=declarator ";"             { a + 3 }
                | "t" a=declarator "=" b=expr ";"  { join(a, 7, b) }
                ;
            declarator -> u64 : "n" { 4 } | "(" a=declarator ")" { a + 5 } ;
        }
    };
}
statements!(Generalised glr);
statements!(Plain lalr);

lr_runtime::grammar! {
    struct Sums;
    %algorithm glr;
    %token u8 { "n" = b'n', "+" = b'+' }
    %merge sum |a, b| { a + b }
    sum -> f64 : sum "+" sum { $1 * $3 } | "n" { 1.0 } ;
}

/// So many of a hundred statements begin as both a cast and a declaration.
fn input(percent: u8) -> Vec<u8> {
    let rng = &mut fastrand::Rng::with_seed(6);
    let mut text = String::new();
    while text.len() < TOKENS {
        let beginnings = match rng.u8(..100) < percent {
            true => ["t(n)=", "t(n)+"],
            false => ["tn=", "n="],
        };
        text += beginnings[rng.usize(..2)];
        let operands = (0..rng.usize(1..5)).map(|_| ["n", "n", "t(n+n)"][rng.usize(..3)]);
        text += &(Vec::from_iter(operands).join("+") + ";");
    }
    text.into()
}

fn main() {
    let directory = tempfile::tempdir().expect("a temporary directory");
    let run = |command: &mut Command| process::output(command.current_dir(&directory));
    let grammar = concat!(env!("CARGO_MANIFEST_DIR"), "/src/bin/glr/statements.y");
    run(Command::new("bison").args(["-o", "parser.c", grammar]));
    run(Command::new("cc").args(["-O3", "-DNDEBUG", "parser.c"]));
    let path = directory.path().join("input");
    row(
        &["ns a token", "lr, `glr`", "Bison's GLR", "lr, `lalr`"],
        true,
    );
    for percent in [0, 10, 100] {
        let input = input(percent);
        std::fs::write(&path, &input).expect("room for the input");
        let tokens = || black_box(&input).iter().copied();
        let mut times = [f64::INFINITY; 3];
        for _ in 0..ROUNDS {
            let file = std::fs::File::open(&path).expect("the input");
            let output = run(Command::new(directory.path().join("a.out")).stdin(file));
            let (checksum, theirs) = output.trim().split_once(' ').expect("two figures");
            times[1] = times[1].min(theirs.parse().expect("a time"));
            for _ in 0..2 {
                let (value, seconds) = timed(|| Generalised::parse(tokens()));
                assert_eq!(value.expect("the input is valid").to_string(), checksum);
                times[0] = times[0].min(seconds);
                times[2] = times[2].min(timed(|| Plain::parse(tokens())).1);
            }
        }
        let [ours, theirs, plain] = times.map(|it| it * 1e9 / input.len() as f64);
        let beside = |time: f64| format!("{time:.1} ({:.2}×)", time / ours);
        let cells = [
            format!("{percent}% of statements meet a conflict"),
            format!("**{ours:.1}**"),
            beside(theirs),
            if percent == 0 {
                beside(plain)
            } else {
                String::new()
            },
        ];
        row(&cells, false);
    }
    println!();
    row(&["`%merge` of every reading of a sum", "seconds"], true);
    for operands in [100, 200] {
        let (count, seconds) = timed(|| Sums::parse(vec!["n"; operands].join("+").bytes()));
        let title = format!(
            "{operands} operands, {:.1e} readings",
            count.expect("it is a sum")
        );
        row(&[title, format!("{seconds:.2}")], false);
    }
}
