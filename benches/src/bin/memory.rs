//! How time and memory grow with the input, and what recovery makes of noise.

use lr_benches::{inputs, json, lua, row, timed};
use peak_alloc::PeakAlloc;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

fn measure(title: &str, tokens: usize, run: impl FnOnce()) {
    HEAP.reset_peak_usage();
    let before = HEAP.current_usage();
    let ((), seconds) = timed(run);
    let (time, heap) = (seconds * 1e9 / tokens as f64, HEAP.peak_usage() - before);
    row(
        &[
            title.into(),
            tokens.to_string(),
            format!("{time:.1}"),
            heap.to_string(),
        ],
        false,
    );
}

fn main() {
    row(&["input", "tokens", "ns a token", "peak heap, bytes"], true);
    let both = |title: &str, tokens: Vec<json::Token>| {
        let (ours, theirs) = (format!("{title}: lr"), format!("{title}: LALRPOP tables"));
        measure(&ours, tokens.len(), || {
            assert!(json::sum::Lr::parse(&tokens).is_ok())
        });
        measure(&theirs, tokens.len(), || {
            assert!(
                json::sum::tables::Parser::new()
                    .parse(tokens.iter().copied())
                    .is_ok()
            )
        });
    };
    for length in [1_000_000, 10_000_000] {
        both(
            "long JSON",
            inputs::json(length)
                .iter()
                .map(|&(kind, value)| json::Token::new(kind, value))
                .collect(),
        );
    }
    for depth in [50_000, 500_000] {
        both(
            "deep JSON",
            [
                vec![json::Token::OpenBracket; depth],
                vec![json::Token::CloseBracket; depth],
            ]
            .concat(),
        );
    }
    for length in [100_000, 1_000_000] {
        let mut rng = fastrand::Rng::with_seed(3);
        let noise = (0..length).map(|_| lua::Token::new(rng.u32(..lua::NAMES.len() as u32), 0));
        measure("random Lua tokens: `repair`", length, || {
            assert!(!lua::sum::Lr::parser().repair(noise).errors.is_empty())
        });
    }
}
