//! The loop that parses an input to its end and goes on after each error.
//!
//! The loop terminates, and takes linear time. Within a bounded number of iterations, it shifts a
//! token, skips one, or ends the parse. A state that is searched for a recovery point is then
//! popped, or else is not searched again. The search for repairs and the rereading of tokens each
//! have a budget.

use super::budget::Budget;
use super::layout::{Layout, Layouts};
use super::lookahead::{LexerError, Lookahead, Upcoming};
use super::placeholders::{Placeholders, SyntaxError};
use super::points::SearchedBlocks;
use super::strategy::RecoveryStrategy;
use crate::core::error::{Error, ErrorKind, Name, Problem};
use crate::core::interface::{ErrorOf, Lexeme, Session, Shiftable, Stop, Strategy};
use crate::core::source::Candidates;
use crate::core::span::Span;
use crate::core::trace::{Step, Tracer};
use alloc::vec::Vec;
use lr_tables::{Array, State, Terminal};

/// How to go on after errors.
#[derive(Clone, Copy)]
pub struct Policy {
    pub max_errors: usize,
    /// If errors are to be repaired, the terminals that may be inserted, the best first.
    pub insertable: Option<Array<Terminal>>,
    /// Whether the grammar's actions run. If not, the parser need never give up: where the stack has
    /// no recovery point, it goes on at the next token that can be shifted.
    pub makes_values: bool,
}

/// What came of a whole input.
pub struct Report<Lex, Action, Pos> {
    pub is_accepted: bool,
    pub errors: Vec<Error<Lex, Action, Pos>>,
    /// The span of the first error past `max_errors`, at which the parse stopped.
    pub unrecorded: Option<Span<Pos>>,
}

impl<Lex, Action, Pos> Report<Lex, Action, Pos> {
    /// The errors, with one more at the end if the parse stopped at `max_errors`.
    pub fn into_all_errors(mut self) -> Vec<Error<Lex, Action, Pos>> {
        let too_many = |span| Error::new(ErrorKind::TooManyErrors, span);
        self.errors.extend(self.unrecorded.map(too_many));
        self.errors
    }
}

/// The reason why some step of recovery was left unfinished.
pub(super) enum Interrupt {
    /// The parse is over, and its errors have been recorded.
    GaveUp,
    /// The value of a token could not be made. The loop goes on from wherever the input now is.
    BadValue,
}

/// A bad token that has been recorded and skipped, if no token has been shifted since. A syntax
/// error caused by skipping it is not reported separately.
#[derive(Clone, Copy)]
pub(super) struct SkippedBadToken {
    /// The index of its error among the errors.
    pub error: usize,
    /// The terminal that it would have had, until repair has tried to insert one in its place.
    pub terminal: Option<Terminal>,
}

/// All that must be restored to read the input again from just after some token.
#[derive(Clone, Copy)]
struct Snapshot<Bookmark, Pos> {
    bookmark: Bookmark,
    last_span: Span<Pos>,
    error_count: usize,
}

pub(super) struct Recovery<'a, 'ctx, G: Placeholders, T, L: Lookahead<G>> {
    pub session: &'a mut Session<'ctx, G, L::Token, T>,
    pub input: &'a mut L,
    pub policy: Policy,
    pub errors: Vec<ErrorOf<G, L::Lex>>,
    unrecorded: Option<Span<G::Position>>,
    pub budget: Budget,
    pub layouts: Layouts,
    /// The layout of the real stack, and the number of tokens that had been taken when it was right.
    pub layout: Option<(usize, Layout)>,
    pub searched: SearchedBlocks,
    /// The number of tokens that must still be shifted before another error is reported.
    quiet_tokens: usize,
    /// The error for which `error` was last shifted, until a token is shifted after it.
    pub error_token_cause: Option<SyntaxError<G::Position>>,
    pub bad_token: Option<SkippedBadToken>,
    /// Under GLR, a token's value is not made until its conflict is resolved. If that fails, the
    /// waiting tokens must be read again. So there is a snapshot here from before each of them,
    /// and one more from after the last.
    snapshots: Vec<Snapshot<L::Bookmark, G::Position>>,
    reread_tokens: usize,
    /// The first error that was withdrawn when tokens were last read again, until another error is
    /// recorded. By then the conflict may have been resolved, so that fewer tokens seem possible.
    withdrawn_error: Option<ErrorOf<G, L::Lex>>,
}

/// Takes the whole input and its end. If the session accepts, its value is then ready.
///
/// `GOES_BACK` says whether a repair may begin before its error. That means reading all the input
/// ahead of the parser, which is several times slower, and would hide from a lexer what actions do.
pub fn recover<G: Placeholders, L: Lookahead<G>, const GOES_BACK: bool>(
    session: &mut Session<G, L::Token, impl Tracer>,
    input: &mut L,
    policy: Policy,
) -> Report<L::Lex, G::Error, G::Position> {
    if let Some(glr) = G::Strategy::glr(&mut session.strategy_data) {
        // Recovery tolerates ambiguities, unless an earlier `push` has found one. In that case
        // actions have been skipped, and they cannot be turned on again.
        glr.tolerates_ambiguity |= glr.ambiguities.is_empty();
    }
    let mut recovery = Recovery {
        session,
        input,
        policy,
        errors: Vec::new(),
        unrecorded: None,
        budget: Budget::new(),
        layouts: Layouts::default(),
        layout: None,
        searched: SearchedBlocks::default(),
        quiet_tokens: 0,
        error_token_cause: None,
        bad_token: None,
        snapshots: Vec::new(),
        reread_tokens: 0,
        withdrawn_error: None,
    };
    let is_accepted = recovery.run::<GOES_BACK>();
    recovery.record_ambiguities();
    Report {
        is_accepted,
        errors: recovery.errors,
        unrecorded: recovery.unrecorded,
    }
}

impl<G: Placeholders, T: Tracer, L: Lookahead<G>> Recovery<'_, '_, G, T, L> {
    fn run<const GOES_BACK: bool>(&mut self) -> bool {
        if let Err(error) = self.session.begin() {
            self.give_up(error);
            return false;
        }
        self.take_snapshot();
        loop {
            match self.turn::<GOES_BACK>() {
                Ok(true) => return true,
                Err(Interrupt::GaveUp) => return false,
                Ok(false) | Err(Interrupt::BadValue) => {}
            }
        }
    }

    /// Parses up to the next error and deals with it. Returns whether the input has been accepted.
    fn turn<const GOES_BACK: bool>(&mut self) -> Result<bool, Interrupt> {
        self.replace_bad_token()?;
        if !GOES_BACK {
            self.shift_all()?;
        } else if (self.may_read_ahead() && self.read_ahead_and_repair()?) || self.shift_one()? {
            return Ok(false);
        }
        let next = match self.input.peek_next(|it| self.session.can_shift(it)) {
            Ok(next) => self.with_end_span(next),
            Err(error) => return self.record_lexer_error(error).map(|()| false),
        };
        if !self.can_shift_any(next.candidates) {
            return self.syntax_error(next).map(|()| false);
        }
        if next.candidates.terminal != self.session.tables().sizes.end() {
            return Ok(false);
        }
        self.session.progress = *self.input.taken();
        self.take_snapshot();
        let finished = G::Strategy::finish(self.session);
        if finished.is_ok() {
            self.record_ambiguities();
        }
        self.handle_result(finished, next.span)?;
        let state = self.session.stack.top.state;
        self.session.trace(|tables| Step::accept(tables, state));
        Ok(true)
    }

    /// Reading ahead must begin from the parser's only stack, and while errors are being reported.
    fn may_read_ahead(&self) -> bool {
        let is_one_stack = G::Strategy::tentative_top(&self.session.strategy_data).is_none();
        is_one_stack && self.quiet_tokens == 0 && self.error_token_cause.is_none()
    }

    pub(super) fn can_shift_any(&mut self, candidates: Candidates) -> bool {
        let mut terminals = candidates.iter(self.session.tables());
        terminals.any(|it| self.session.can_shift(it))
    }

    /// Shifts tokens for as long as that is possible.
    fn shift_all(&mut self) -> Result<(), Interrupt> {
        if self.session.tables().has_conflicts() {
            while self.shift_one()? {}
            return Ok(());
        }
        let before = self.input.taken().count;
        let result = self.session.run(self.input).map_err(|it| it.stop);
        let count = self.input.taken().count - before;
        self.after_shifts(count, result)
    }

    /// Shifts the next token if that is possible, and returns whether it was.
    pub(super) fn shift_one(&mut self) -> Result<bool, Interrupt> {
        let Some(lexeme) = self.input.next(&mut self.session.driver()) else {
            return Ok(false);
        };
        let result = self.push(lexeme);
        self.after_shifts(1, result).map(|()| true)
    }

    /// Gives the parser a token that it can shift. The input must have moved past it already.
    pub(super) fn push(
        &mut self,
        lexeme: Lexeme<impl Shiftable<G> + Into<Option<L::Token>>, G::Position>,
    ) -> Result<(), Stop<G>> {
        let result = G::Strategy::push_token(self.session, lexeme);
        if result.is_ok() {
            self.record_ambiguities();
            if G::Strategy::tentative_top(&self.session.strategy_data).is_none() {
                self.snapshots.clear();
            }
        }
        self.take_snapshot();
        result
    }

    fn take_snapshot(&mut self) {
        if self.session.tables().has_conflicts() {
            self.snapshots.push(Snapshot {
                bookmark: self.input.bookmark(),
                last_span: self.input.last_span(),
                error_count: self.errors.len(),
            });
        }
    }

    fn after_shifts(&mut self, count: usize, result: Result<(), Stop<G>>) -> Result<(), Interrupt> {
        // If the driver stopped, the last token was read but does not count as shifted.
        let shifted = count - usize::from(result.is_err() && count > 0);
        if shifted > 0 {
            (self.error_token_cause, self.bad_token) = (None, None);
            self.suppress_errors_for(self.quiet_tokens.saturating_sub(shifted));
        }
        self.handle_result(result, self.input.last_span())
    }

    pub(super) fn suppress_errors_for(&mut self, tokens: usize) {
        let has_errok = self.session.values.generated.take_errok();
        self.quiet_tokens = if has_errok { 0 } else { tokens };
    }

    /// Handles the result of a step. Every token has been simulated before it was given to the
    /// parser, so a stop is never a syntax error.
    pub(super) fn handle_result(
        &mut self,
        result: Result<(), Stop<G>>,
        span: Span<G::Position>,
    ) -> Result<(), Interrupt> {
        let error = match result {
            Ok(()) if self.unrecorded.is_some() => return Err(Interrupt::GaveUp),
            Ok(()) => return Ok(()),
            Err(Stop::Failed(error)) => *error,
            Err(stop) => (self.session).error(stop, self.session.tables().sizes.unknown(), span),
        };
        let Some(&Problem::BadValue(terminal, _)) = error.__problem() else {
            self.give_up(error);
            return Err(Interrupt::GaveUp);
        };
        let glr = G::Strategy::glr(&mut self.session.strategy_data);
        match glr.map_or(0, |it| core::mem::take(&mut it.dropped_tokens)) {
            0 => self.record_lexer_error(LexerError {
                error: error.widen(),
                terminal: Some(terminal),
            })?,
            dropped => self.reread(dropped, error)?,
        }
        Err(Interrupt::BadValue)
    }

    /// Goes back to before the last `count` tokens, one of which has a bad value.
    fn reread(&mut self, count: usize, error: ErrorOf<G>) -> Result<(), Interrupt> {
        /// These keep the time linear if there are many bad values within one long conflict.
        const FREE_REREADS: usize = 100_000;
        const REREADS_PER_TOKEN: usize = 16;

        self.reread_tokens += count;
        let new_tokens = self.input.taken().count.saturating_sub(self.reread_tokens);
        let is_affordable = self.reread_tokens <= FREE_REREADS + REREADS_PER_TOKEN * new_tokens;
        let index = (self.snapshots.len().checked_sub(count + 1)).filter(|_| is_affordable);
        let Some(snapshot) = index.map(|index| self.snapshots[index]) else {
            self.give_up(error);
            return Err(Interrupt::GaveUp);
        };
        self.input.reread_as_bad(snapshot.bookmark, &error);
        self.input.taken().last_span = snapshot.last_span;
        self.withdrawn_error = self.errors.drain(snapshot.error_count..).next();
        (self.error_token_cause, self.bad_token) = (None, None);
        self.record_ambiguities();
        self.snapshots.clear();
        self.take_snapshot();
        Ok(())
    }

    fn record_ambiguities(&mut self) {
        if let Some(glr) = G::Strategy::glr(&mut self.session.strategy_data)
            && glr.tolerates_ambiguity
            && !glr.ambiguities.is_empty()
        {
            let room = self.policy.max_errors.saturating_sub(self.errors.len());
            let mut errors = glr.ambiguities.drain(..).map(Error::widen);
            self.errors.extend(errors.by_ref().take(room));
            self.unrecorded = self.unrecorded.or(errors.next().map(|it| it.span()));
        }
    }

    fn give_up(&mut self, error: ErrorOf<G>) {
        self.record_ambiguities();
        self.errors.push(error.widen());
    }

    pub(super) fn record(&mut self, error: ErrorOf<G, L::Lex>) -> Result<(), Interrupt> {
        if self.errors.len() >= self.policy.max_errors {
            self.unrecorded = Some(error.span());
            return Err(Interrupt::GaveUp);
        }
        self.errors.push(error);
        self.withdrawn_error = None;
        Ok(())
    }

    fn record_lexer_error(
        &mut self,
        LexerError { error, terminal }: LexerError<ErrorOf<G, L::Lex>>,
    ) -> Result<(), Interrupt> {
        self.session.values.generated.on_skip(None, error.span());
        if let Some(Problem::BadValue(..)) = error.__problem() {
            // It was a whole token, so whatever is inserted in its place comes after it.
            self.input.taken().last_span = error.span();
        }
        // `diagnose` gives one error for each mistake, also if it is the user's lexer that finds it.
        let is_diagnosing = !self.policy.makes_values && self.input.text().is_some();
        if is_diagnosing || matches!(error.kind(), ErrorKind::BadToken) {
            let error = self.errors.len();
            self.bad_token = Some(SkippedBadToken { error, terminal });
        }
        self.record(error)
    }

    fn with_end_span(&mut self, mut next: Upcoming<G::Position>) -> Upcoming<G::Position> {
        if next.candidates.terminal == self.session.tables().sizes.end() {
            next.span = self.input.taken().end();
        }
        next
    }

    /// Returns the next token, and records the lexer's errors before it. Contextual tokens are
    /// chosen for the current stack. If `resumed` is `Some((depth, state))`, they are chosen as if
    /// the stack were popped to `depth` and `state` were pushed.
    pub(super) fn peek_next(
        &mut self,
        resumed: Option<(usize, State)>,
    ) -> Result<Upcoming<G::Position>, Interrupt> {
        loop {
            let looked = self.input.peek_next(|terminal| match resumed {
                Some((depth, state)) => self.session.can_resume(depth, state, terminal),
                None => self.session.can_shift(terminal),
            });
            match looked {
                Ok(next) => return Ok(self.with_end_span(next)),
                Err(error) => self.record_lexer_error(error)?,
            }
        }
    }

    /// Accounts for a token that the input has passed over.
    pub(super) fn note_skipped(&mut self, token: Upcoming<G::Position>) {
        let terminal = token.candidates.terminal;
        self.session.trace(|tables| Step::Discard {
            token: Name::of(tables, terminal).as_str(),
        });
        (self.session.values.generated).on_skip(Some(terminal), token.span);
        self.input.taken().advance_over(token.span);
    }

    fn syntax_error(&mut self, found: Upcoming<G::Position>) -> Result<(), Interrupt> {
        let terminal = found.candidates.terminal;
        self.session.trace_syntax_error(terminal);
        if let Some(cause) = self.error_token_cause.take() {
            return self.pop_and_resume(cause, true);
        }
        let mut details = self.session.syntax_details(terminal);
        if let Some(withdrawn) = self.withdrawn_error.take().and_then(|it| it.details)
            && withdrawn.problem.is_none()
        {
            (details.expected, details.summary) = (withdrawn.expected, withdrawn.summary);
            details.message = withdrawn.message;
        }
        let is_unknown = details.found == Name::Unknown;
        if is_unknown {
            details.found_text = self.input.excerpt(found.span);
        }
        let bad_token = self.bad_token.take().filter(|_| !is_unknown);
        // While errors go unreported, no repair is made, since that would go unreported too.
        if self.quiet_tokens == 0 {
            let index = bad_token.map_or(self.errors.len(), |bad_token| bad_token.error);
            if bad_token.is_none() {
                self.record(Error::syntax(details.clone(), found.span))?;
            }
            if let Some(mut repair) = self.find_repair() {
                // If the error is a bad token's, then a later string is not what it is about.
                (repair.surroundings.closed_string).take_if(|_| bad_token.is_some());
                return self.apply_repair(repair, index);
            }
        }
        self.pop_and_resume(Error::syntax(details, found.span), false)
    }
}
