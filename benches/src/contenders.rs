//! The Rust parsers of one language and mode, each on its own ready tokens.
//!
//! This expands in the module that has the parsers, so that the compiler may inline any of them
//! into its caller.

pub const PARSERS: [&str; 8] = [
    "lr",
    "lr, pushed",
    "lr, `recover`",
    "LALRPOP tables",
    "LALRPOP ascent",
    "pomelo",
    "recursive descent",
    "Bison C",
];

/// Returns the checksum, and the seconds that one parse took.
pub type Contender = Box<dyn Fn() -> (u64, f64)>;

macro_rules! all {
    (false) => {
        crate::contenders::all!(|token, _| token, |token| token, |parser, token| {
            lr_runtime::Parser::push(parser, token)
        });
    };
    (true) => {
        crate::contenders::all!(
            |token, (start, end)| (start, token, end),
            |(start, token, end)| (token, start..end),
            |parser, (start, token, end)| lr_runtime::Parser::push_at(parser, token, start..end)
        );
    };
    ($item:expr, $for_lr:expr, $push:expr) => {
        /// In the order of `PARSERS`. Each times `repeats` parses when it is called.
        pub fn contenders(
            raw: &[crate::inputs::Raw],
            repeats: usize,
        ) -> Vec<crate::contenders::Contender> {
            use std::hint::black_box;
            fn contender(
                repeats: usize,
                parse: impl Fn() -> Option<V> + 'static,
            ) -> crate::contenders::Contender {
                let once = move || {
                    // A large request makes glibc join up the last tree's nodes, so each parse has
                    // a tidy heap.
                    drop(black_box(Vec::<u8>::with_capacity(1 << 16)));
                    let (value, seconds) =
                        crate::timed(|| (0..repeats).map(|_| black_box(parse())).last());
                    (
                        checksum(value.flatten().expect("the input is valid")),
                        seconds / repeats as f64,
                    )
                };
                // Twice, as for Bison, or each would meet the caches as the one before left them.
                Box::new(move || {
                    let (first, second) = (once(), once());
                    (second.0, first.1.min(second.1))
                })
            }
            let raw = || {
                raw.iter()
                    .enumerate()
                    .map(|(index, &(kind, value))| (kind, value, (3 * index, 3 * index + 2)))
            };
            let items = &*Vec::leak(
                raw()
                    .map(|(kind, value, span)| $item(Token::new(kind, value), span))
                    .collect(),
            );
            let own = &*Vec::leak(
                raw()
                    .map(|(kind, value, span)| pomelo_token(kind, value, span))
                    .collect(),
            );
            vec![
                contender(repeats, move || {
                    Lr::parse(black_box(items).iter().copied().map($for_lr)).ok()
                }),
                contender(repeats, move || {
                    let mut parser = Lr::parser();
                    black_box(items)
                        .iter()
                        .try_for_each(|&item| $push(&mut parser, item))
                        .ok()?;
                    parser.finish().ok()
                }),
                contender(repeats, move || {
                    let tokens = black_box(items).iter().copied().map($for_lr);
                    Lr::parser().recover(tokens).value
                }),
                contender(repeats, move || {
                    tables::Parser::new()
                        .parse(black_box(items).iter().copied())
                        .ok()
                }),
                contender(repeats, move || {
                    ascent::Parser::new()
                        .parse(black_box(items).iter().copied())
                        .ok()
                }),
                contender(repeats, move || {
                    let mut parser = parser::Parser::new();
                    black_box(own)
                        .iter()
                        .try_for_each(|&token| parser.parse(token))
                        .ok()?;
                    parser.end_of_input().ok()
                }),
                contender(repeats, move || descend(black_box(items))),
            ]
        }
    };
}

pub(crate) use all;
