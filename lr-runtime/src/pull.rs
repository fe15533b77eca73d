//! The loop of `parse`. Everything in it is inlined, and the top of the stack stays in registers.
//!
//! Unlike `push` it does not probe before it reduces, so actions may run on the way to a syntax error. The stack
//! as it was when the token was read is still there to give the expected list, since reducing only moves the cursor.

use crate::driver::{Driver, ErrorOf};
use crate::machine::{Failed, Machine, Stopped};
use crate::{Error, ErrorKind, Grammar, Input, Span, Tracer};
use core::convert::Infallible;

/// The input, and how many of its items have been read.
pub struct Reader<'a, I, Lex, Pos> {
    tokens: I,
    count: usize,
    error: &'a mut Option<(Lex, Option<Span<Pos>>)>,
}

impl<I: Iterator, Lex, Pos> Reader<'_, I, Lex, Pos> {
    /// Reads a token, and shows it to the machine. There is none at the end of input or at the lexer's error.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read<G: Grammar<Position = Pos>>(
        &mut self,
        machine: &mut Machine<G, impl Tracer>,
    ) -> Option<G::Token>
    where
        I::Item: Input<G::Token, Pos, Error = Lex>,
    {
        match self.tokens.next()?.split(self.count) {
            Ok((token, span)) => {
                machine.look_at(&token, span);
                self.count = self.count.wrapping_add(1);
                Some(token)
            }
            Err(error) => {
                *self.error = Some(error);
                None
            }
        }
    }
}

impl<G: Grammar, T: Tracer> Machine<'_, '_, G, T> {
    /// The loop, with the tables to choose each step.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn run<I: Input<G::Token, G::Position>>(
        mut self,
        mut input: Reader<impl Iterator<Item = I>, I::Error, G::Position>,
    ) -> Result<Infallible, Stopped> {
        loop {
            let Some(token) = input.read(&mut self) else {
                return Err(self.pause());
            };
            self.hold();
            let code = loop {
                match self.next() {
                    Ok(rule) => self.reduce(rule)?,
                    Err(code) => break code,
                }
            };
            self.shift(code, token)?;
            // A second copy of the actions costs little, and the branch to each is then easier to predict.
            while self.is_eager() {
                self.reduce(self.eager_rule())?;
            }
        }
    }
}

impl<G: Grammar, T: Tracer> Driver<'_, G, T> {
    /// Takes all the tokens.
    #[inline]
    pub fn pull<I: Input<G::Token, G::Position>>(
        &mut self,
        tokens: impl Iterator<Item = I>,
    ) -> Result<(), ErrorOf<G, I::Error>> {
        self.begin()?;
        let lexer_error = |error, span: Option<_>, end| {
            Error::new(ErrorKind::Lexer(error), span.unwrap_or(Span::empty(end)))
        };
        if G::LOOKS_AHEAD && self.tables().lookahead > 1 {
            for item in tokens {
                let (token, span) = item
                    .split(self.count)
                    .map_err(|(error, span)| lexer_error(error, span, self.end))?;
                self.push(token, span)?;
            }
            return Ok(());
        }
        let (mut failure, mut error) = (None, None);
        let input = Reader {
            tokens,
            count: self.count,
            error: &mut error,
        };
        let Err(Stopped) = G::run(Machine::new(self, &mut failure), input);
        self.prober.popped_to(0);
        match (failure, error) {
            (Some(failure), _) => Err(self.pull_error(failure)),
            (_, Some((error, span))) => Err(lexer_error(error, span, self.end)),
            (None, None) => Ok(()),
        }
    }

    #[cold]
    #[inline(never)]
    fn pull_error<Lex>(&mut self, Failed { stop, last, at }: Failed<G>) -> ErrorOf<G, Lex> {
        // A syntax error wins over a failure on the way to it, which another layout of the tables might not have.
        if !last.held || self.fits(at, last.kind) {
            return self.error(stop, last.kind, last.span);
        }
        self.report_refusal(at, last.kind);
        Error::syntax(self.refusal(last.kind), last.span)
    }
}
