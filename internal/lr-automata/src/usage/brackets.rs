//! Finds the pairs of tokens that enclose a construct.
//!
//! Punctuation is paired by its looks: within one production, `(` goes with a later `)`, and a token
//! that pushes a mode of the lexer goes with a later one that pops it.
//!
//! A keyword has no such looks, so it is judged by where it stands. It is a closer if it ends every
//! construct in which it occurs, and each of those begins with a keyword, which is then its opener.

use super::lists::Lists;
use lr_grammar::grammar::{Grammar, ProductionInfo, Symbol};
use lr_grammar::index::{Production, Terminal};
use lr_grammar::sort;
use lr_tables::{BracketPair, LexEntry};

/// A closer's opener is looked for in its own production, and then in this many levels of the
/// productions that use that one.
const LEVELS_OF_USERS: usize = 2;

/// The position of a symbol in a production.
#[derive(Clone, Copy)]
struct Occurrence {
    production: Production,
    at: usize,
}

pub fn pairs(grammar: &Grammar, lists: &Lists, entries: &[LexEntry]) -> Vec<BracketPair> {
    let mut pairs = punctuation_pairs(grammar, entries);
    let mut finder = KeywordFinder {
        grammar,
        lists,
        is_word: Vec::from_iter(grammar.terminals.iter().map(|info| match &info.text {
            Some(text) => text.ends_with(char::is_alphanumeric),
            // With `%token`, a token that has no value is most likely a keyword or punctuation.
            None => entries.is_empty() && info.ty.is_none(),
        })),
        uses: vec![Vec::new(); grammar.nonterminals.len()],
    };
    for pair in &pairs {
        (finder.is_word[pair.opener], finder.is_word[pair.closer]) = (false, false);
    }
    let mut occurrences = vec![Vec::new(); grammar.terminals.len()];
    for (production, info) in Production::up_to(grammar.productions.len()).zip(&grammar.productions)
    {
        for (at, symbol) in info.rhs.iter().enumerate() {
            let occurrence = Occurrence { production, at };
            match *symbol {
                Symbol::Terminal(terminal) => occurrences[terminal].push(occurrence),
                Symbol::Nonterminal(rule) if rule != info.lhs => finder.uses[rule].push(occurrence),
                Symbol::Nonterminal(_) => {}
            }
        }
    }
    for closer in Terminal::up_to(grammar.end().index()).filter(|&it| finder.is_word[it]) {
        let openers = finder.openers(&occurrences[closer]).unwrap_or_default();
        pairs.extend(
            openers
                .into_iter()
                .map(|opener| BracketPair { opener, closer }),
        );
    }
    sort::distinct(pairs)
}

/// Which side of which kind of bracket a token looks like.
#[derive(Clone, PartialEq)]
enum Side {
    Opening(String),
    Closing(String),
}

fn side_by_text(text: &str) -> Option<Side> {
    // Arrows and comparisons contain angle brackets too.
    let may_be_angle = !text.contains(['-', '=']);
    let kinds = [('(', ')'), ('[', ']'), ('{', '}'), ('<', '>')];
    let mut kinds = kinds.into_iter().filter(|it| it.0 != '<' || may_be_angle);
    kinds.find_map(
        |(left, right)| match (text.contains(left), text.contains(right)) {
            (true, false) => Some(Side::Opening(left.into())),
            (false, true) => Some(Side::Closing(left.into())),
            _ => None,
        },
    )
}

/// What may follow the `L` or `R` in the name of a bracket.
const BRACKET_NAMES: [&str; 6] = ["par", "br", "curl", "sq", "angle", "chevron"];

/// Recognises names such as `LParen` and `RParen`, or `OPEN_BRACE` and `CLOSE_BRACE`.
fn side_by_name(name: &str) -> Option<Side> {
    let name = name.to_lowercase().replace('_', "");
    let without = |word: &str| name.strip_prefix(word).or(name.strip_suffix(word));
    let kind = |[word, other, letter]: [&str; 3]| {
        let is_bracket = |rest: &&str| BRACKET_NAMES.iter().any(|it| rest.starts_with(it));
        let after_letter = name.strip_prefix(letter).filter(is_bracket);
        without(word)
            .or(without(other))
            .or(after_letter)
            .map(String::from)
    };
    let opening = kind(["open", "left", "l"]).map(Side::Opening);
    opening.or_else(|| kind(["close", "right", "r"]).map(Side::Closing))
}

fn punctuation_pairs(grammar: &Grammar, entries: &[LexEntry]) -> Vec<BracketPair> {
    let sides = Vec::from_iter(grammar.terminals.iter().map(|info| match &info.text {
        Some(text) => side_by_text(text),
        None => side_by_name(info.name.as_ref()?),
    }));
    let (mut pushes, mut pops) = (grammar.no_terminals(), grammar.no_terminals());
    for entry in entries {
        let Some(terminal) = entry.terminal else {
            continue;
        };
        if entry.pushes.is_some() {
            pushes.insert(terminal.index());
        }
        if entry.pops {
            pops.insert(terminal.index());
        }
    }
    let is_pair = |opener: Terminal, closer: Terminal| match (&sides[opener], &sides[closer]) {
        (Some(Side::Opening(left)), Some(Side::Closing(right))) if left == right => true,
        _ => pushes.has(opener) && pops.has(closer),
    };
    let mut pairs = Vec::new();
    for production in &grammar.productions {
        let mut open = Vec::new();
        for terminal in production.rhs.iter().filter_map(|it| it.terminal()) {
            if let Some(at) = open.iter().rposition(|&it| is_pair(it, terminal)) {
                let (opener, closer) = (open[at], terminal);
                pairs.push(BracketPair { opener, closer });
                open.truncate(at);
            } else if pushes.has(terminal) || matches!(sides[terminal], Some(Side::Opening(_))) {
                open.push(terminal);
            }
        }
    }
    pairs
}

struct KeywordFinder<'a> {
    grammar: &'a Grammar,
    lists: &'a Lists,
    is_word: Vec<bool>,
    /// For each nonterminal, where the other rules use it.
    uses: Vec<Vec<Occurrence>>,
}

impl KeywordFinder<'_> {
    fn split(&self, Occurrence { production, at }: Occurrence) -> (&[Symbol], &[Symbol]) {
        let rhs = &self.grammar.productions[production].rhs;
        (&rhs[..at], &rhs[at + 1..])
    }

    fn word(&self, symbol: &Symbol) -> Option<Terminal> {
        symbol.terminal().filter(|&it| self.is_word[it])
    }

    /// Returns the openers of the keyword that has these occurrences, if it is a closer.
    fn openers(&self, occurrences: &[Occurrence]) -> Option<Vec<Terminal>> {
        let follows_rule =
            |&it: &Occurrence| matches!(self.split(it).0.last(), Some(Symbol::Nonterminal(_)));
        let enclosing = occurrences.iter().copied().find(follows_rule)?;
        if self.is_optional(enclosing) || !occurrences.iter().all(|&it| self.ends_construct(it)) {
            return None;
        }
        let mut openers = Vec::new();
        for &occurrence in occurrences {
            self.add_openers(occurrence, LEVELS_OF_USERS, &mut openers)?;
        }
        // If `do .. end` is a construct by itself, then `do` is also the opener in `while .. do .. end`.
        let first_words = sort::distinct(openers.drain(..));
        for &occurrence in occurrences {
            let last_word = self
                .split(occurrence)
                .0
                .iter()
                .rev()
                .find_map(|it| self.word(it));
            match last_word.filter(|it| first_words.contains(it)) {
                Some(word) => openers.push(word),
                None => self.add_openers(occurrence, LEVELS_OF_USERS, &mut openers)?,
            }
        }
        Some(openers)
    }

    /// Whether the rule has the same production without this symbol.
    fn is_optional(&self, occurrence: Occurrence) -> bool {
        let (before, after) = self.split(occurrence);
        let (without, productions) = ([before, after].concat(), &self.grammar.productions);
        let mut others = self.grammar.productions_of[productions[occurrence.production].lhs].iter();
        others.any(|&it| productions[it].rhs == without)
    }

    /// Only tokens may follow a closer, as in `end if;`. After a block, a condition may follow too,
    /// as in `repeat .. until done`.
    fn ends_construct(&self, occurrence: Occurrence) -> bool {
        let (before, after) = self.split(occurrence);
        let begins_with_statements = |&symbol: &Symbol| self.lists.begins_with_statements(symbol);
        match before.last().is_some_and(begins_with_statements) {
            true => !after.iter().any(begins_with_statements),
            false => after.iter().all(|it| it.terminal().is_some()),
        }
    }

    /// Adds the keyword that begins the construct in which a symbol occurs. Of several in a row, such
    /// as `local function`, that is the last. Returns `None` if some use of the construct has none.
    fn add_openers(
        &self,
        occurrence: Occurrence,
        levels: usize,
        openers: &mut Vec<Terminal>,
    ) -> Option<()> {
        let words = self.split(occurrence).0.iter().map(|it| self.word(it));
        if let Some(opener) = words.skip_while(Option::is_none).map_while(|it| it).last() {
            openers.push(opener);
            return Some(());
        }
        let ProductionInfo { lhs, .. } = self.grammar.productions[occurrence.production];
        let (levels, uses) = (levels.checked_sub(1)?, &self.uses[lhs]);
        uses.first()?;
        uses.iter()
            .try_for_each(|&it| self.add_openers(it, levels, openers))
    }
}
