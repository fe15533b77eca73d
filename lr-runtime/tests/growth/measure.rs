//! Runs each way to parse on a text, and compares what it costs at two sizes.

use lr_cli::interpreter::{load, parser_of, tree_of};
use lr_generator::Compiled;
use lr_generator::ast::Algorithm;
use lr_generator::encode::Options;
use lr_runtime::__private::TextType;
use lr_tables::{Tables, steps_taken};
use std::ops::Deref;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Call {
    Parse,
    Recover,
    Repair,
    Tree,
    Diagnose,
}

pub const CALLS: [Call; 5] = [
    Call::Parse,
    Call::Recover,
    Call::Repair,
    Call::Tree,
    Call::Diagnose,
];

/// A grammar with `%lexer` and `%tree`, ready to be run.
pub struct Subject {
    pub compiled: Compiled,
    pub tables: &'static Tables,
}

#[derive(Clone, Copy, Debug)]
pub struct Cost {
    pub steps: u64,
    pub peak_bytes: u64,
    pub errors: usize,
}

impl Subject {
    /// Returns `None` if the grammar has errors.
    pub fn new(source: &str, algorithm: Algorithm) -> Option<Self> {
        let (compiled, diagnostics) = lr_testing::compile(source, algorithm);
        let encoded = compiled.encode(Options::default())?.ok()?;
        let tables = load(encoded);
        (!diagnostics.iter().any(|it| it.is_error())).then_some(Self { compiled, tables })
    }

    pub fn cost(&self, call: Call, text: &str) -> Cost {
        self.cost_of(call, text)
    }

    /// The call is made on a stack of 256 KB, which a parser that recursed would overflow.
    fn cost_of<S: TextType + Sync + ?Sized>(&self, call: Call, text: &S) -> Cost {
        let (tables, kinds) = (self.tables, self.compiled.grammar.tree.as_ref().unwrap());
        let measure = || {
            let parser = || parser_of::<S, _>(tables, ());
            let mut errors = 0;
            let allocated = allocation_counter::measure(|| {
                errors = match call {
                    Call::Parse => usize::from(parser().parse(text).is_err()),
                    Call::Recover => parser().recover(text).errors.len(),
                    Call::Repair => parser().repair(text).errors.len(),
                    Call::Tree => tree_of(tables, kinds, text).errors().len(),
                    Call::Diagnose => parser().diagnose(text).len(),
                }
            });
            Cost {
                steps: steps_taken(),
                peak_bytes: allocated.bytes_max,
                errors,
            }
        };
        std::thread::scope(|scope| {
            let thread = std::thread::Builder::new().stack_size(256 << 10);
            thread.spawn_scoped(scope, measure).unwrap().join().unwrap()
        })
    }

    /// Checks that ten times the input costs at most twelve times the steps and the memory.
    /// `text` makes an input from a number of repetitions. Returns the cost of the larger one.
    pub fn check_growth<T: Deref<Target: TextType + Sync>>(
        &self,
        call: Call,
        size: usize,
        text: impl Fn(usize) -> T,
    ) -> Result<Cost, String> {
        let large = self.cost_of(call, &*text(10 * size));
        // A `Vec` doubles its capacity, and where a damaged input stops depends on how its length
        // divides. So the cost of each repetition goes up and down as the input grows, and the large
        // input is compared with the top of that range, from `size` to twice `size`.
        let (mut most_steps, mut most_bytes) = (0, 0);
        for eighths in 8..16 {
            let small = self.cost_of(call, &*text(size * eighths / 8));
            most_steps = most_steps.max(small.steps * 8 / eighths as u64);
            most_bytes = most_bytes.max(small.peak_bytes * 8 / eighths as u64);
            if large.steps <= 12 * most_steps && large.peak_bytes <= 12 * most_bytes {
                return Ok(large);
            }
        }
        Err(format!(
            "{call:?} grows from {most_steps} steps and {most_bytes} bytes to {large:?}"
        ))
    }
}
