//! The plain regular expressions to which both patterns and literals are translated.

use lr_grammar::intern::Interner;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};
use regex_syntax::utf8::{Utf8Range, Utf8Sequences};
use std::ops::{Deref, DerefMut};

lr_tables::indices! {
    /// The index of a set of characters in [`Sets`].
    SetId;
}

/// The distinct sets of characters that the regexes use. A set is a sorted list of inclusive ranges
/// of code points.
#[derive(Clone, Default)]
pub struct Sets {
    interner: Interner<Vec<(u32, u32)>>,
    /// Whether the grammar has `%bytes`. If so, the only characters are the code points below 256,
    /// and each stands for the byte of that value. So they do in the texts that a DFA finds or walks.
    pub are_bytes: bool,
}

impl Sets {
    pub fn new(are_bytes: bool) -> Self {
        Self {
            are_bytes,
            ..Self::default()
        }
    }
}

impl Deref for Sets {
    type Target = Interner<Vec<(u32, u32)>>;

    fn deref(&self) -> &Self::Target {
        &self.interner
    }
}

impl DerefMut for Sets {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.interner
    }
}

/// A regular expression over sets of characters.
///
/// Every subexpression matches at least one text. So an automaton that is built from it has no
/// state from which a match is impossible.
#[derive(Clone)]
pub enum Regex {
    Set(SetId),
    /// A character of the set, except as the first character of the match.
    NotFirst(SetId),
    Sequence(Vec<Regex>),
    /// Alternatives, in order of preference.
    Alternation(Vec<Regex>),
    Repeat {
        inner: Box<Regex>,
        min: u32,
        max: Option<u32>,
        is_lazy: bool,
    },
}

impl Regex {
    fn set(ranges: impl Iterator<Item = (u32, u32)>, sets: &mut Sets) -> Self {
        Self::Set(SetId::new(sets.intern(ranges.collect())))
    }

    /// Returns the regex for one byte in any of some inclusive ranges.
    fn any_byte(ranges: impl IntoIterator<Item = (u8, u8)>, sets: &mut Sets) -> Self {
        let ranges = ranges.into_iter();
        Self::set(ranges.map(|(low, high)| (low.into(), high.into())), sets)
    }

    /// Returns the choice between sorted sequences of bytes, with their common prefixes factored
    /// out. A class such as `\w` has a thousand, which would otherwise all be in each DFA state.
    fn any_encoding(sequences: &[&[Utf8Range]], sets: &mut Sets) -> Self {
        let (mut last_bytes, mut choices) = (Vec::new(), Vec::new());
        for group in sequences.chunk_by(|a, b| a[0] == b[0]) {
            let first = (group[0][0].start, group[0][0].end);
            if group[0].len() == 1 {
                last_bytes.push(first);
            } else {
                let rests = Vec::from_iter(group.iter().map(|it| &it[1..]));
                let parts = [
                    Self::any_byte([first], sets),
                    Self::any_encoding(&rests, sets),
                ];
                choices.push(Self::Sequence(parts.into()));
            }
        }
        if choices.is_empty() {
            return Self::any_byte(last_bytes, sets);
        }
        if !last_bytes.is_empty() {
            choices.push(Self::any_byte(last_bytes, sets));
        }
        Self::Alternation(choices)
    }

    fn class(class: &ClassUnicode, sets: &mut Sets) -> Self {
        // With `%bytes`, another pattern may match one byte of a character. So the DFA cannot be
        // built over characters and expanded afterwards.
        if sets.are_bytes {
            let encodings = (class.iter()).flat_map(|it| Utf8Sequences::new(it.start(), it.end()));
            let encodings = Vec::from_iter(encodings);
            return Self::any_encoding(
                &Vec::from_iter(encodings.iter().map(|it| it.as_slice())),
                sets,
            );
        }
        Self::set(
            class.iter().map(|it| (it.start().into(), it.end().into())),
            sets,
        )
    }

    /// Returns the regex that matches exactly `text`, in either case if `ignores_case` is set.
    pub fn literal(text: &str, ignores_case: bool, sets: &mut Sets) -> Self {
        let character = |it: char| {
            let mut class = ClassUnicode::new([ClassUnicodeRange::new(it, it)]);
            if ignores_case && it.is_ascii() {
                // Unicode's case folding is not used for ASCII, because it would let `k` match the
                // Kelvin sign.
                let cases = [it.to_ascii_uppercase(), it.to_ascii_lowercase()];
                class = ClassUnicode::new(cases.map(|it| ClassUnicodeRange::new(it, it)));
            } else if ignores_case {
                class.case_fold_simple();
            }
            Self::class(&class, sets)
        };
        Self::Sequence(text.chars().map(character).collect())
    }

    pub fn can_begin_with(&self, character: char, sets: &Sets) -> bool {
        let begins = |part: &Self| part.can_begin_with(character, sets);
        match self {
            Self::Set(set) => (sets.values[*set].iter())
                .any(|&(low, high)| (low..=high).contains(&character.into())),
            Self::NotFirst(_) => false,
            Self::Sequence(parts) => {
                let first_non_nullable = parts.iter().position(|part| !part.matches_empty());
                parts[..first_non_nullable.map_or(parts.len(), |at| at + 1)]
                    .iter()
                    .any(begins)
            }
            Self::Alternation(parts) => parts.iter().any(begins),
            Self::Repeat { inner, .. } => begins(inner),
        }
    }

    /// Translates an expression of `regex-syntax`. Returns `None` if it matches no text.
    pub fn new(hir: &Hir, sets: &mut Sets) -> Option<Self> {
        Some(match hir.kind() {
            HirKind::Empty => Self::Sequence(Vec::new()),
            HirKind::Literal(text) if sets.are_bytes => Self::Sequence(
                text.0
                    .iter()
                    .map(|&it| Self::any_byte([(it, it)], sets))
                    .collect(),
            ),
            HirKind::Literal(text) => Self::literal(str::from_utf8(&text.0).ok()?, false, sets),
            HirKind::Class(class) if class.is_empty() => return None,
            HirKind::Class(Class::Unicode(class)) => Self::class(class, sets),
            HirKind::Class(Class::Bytes(class)) => {
                Self::any_byte(class.iter().map(|it| (it.start(), it.end())), sets)
            }
            HirKind::Look(_) => return None,
            HirKind::Capture(group) => Self::new(&group.sub, sets)?,
            HirKind::Concat(parts) => {
                Self::Sequence((parts.iter().map(|it| Self::new(it, sets))).collect::<Option<_>>()?)
            }
            HirKind::Alternation(parts) => {
                let parts: Vec<_> = parts.iter().filter_map(|it| Self::new(it, sets)).collect();
                (!parts.is_empty()).then_some(Self::Alternation(parts))?
            }
            HirKind::Repetition(repeat) => match Self::new(&repeat.sub, sets) {
                Some(inner) => Self::Repeat {
                    inner: Box::new(inner),
                    min: repeat.min,
                    max: repeat.max,
                    is_lazy: !repeat.greedy && repeat.max != Some(repeat.min),
                },
                None => (repeat.min == 0).then_some(Self::Sequence(Vec::new()))?,
            },
        })
    }

    pub fn matches_empty(&self) -> bool {
        match self {
            Self::Set(_) | Self::NotFirst(_) => false,
            Self::Sequence(parts) => parts.iter().all(Self::matches_empty),
            Self::Alternation(parts) => parts.iter().any(Self::matches_empty),
            Self::Repeat { inner, min, .. } => *min == 0 || inner.matches_empty(),
        }
    }

    pub fn has_lazy(&self) -> bool {
        match self {
            Self::Set(_) | Self::NotFirst(_) => false,
            Self::Sequence(parts) | Self::Alternation(parts) => parts.iter().any(Self::has_lazy),
            Self::Repeat { inner, is_lazy, .. } => *is_lazy || inner.has_lazy(),
        }
    }

    /// Returns the number of subexpressions after counted repetitions such as `{3}` have been
    /// written out. The NFA's size is proportional to this.
    pub fn size(&self) -> usize {
        let inner = match self {
            Self::Set(_) | Self::NotFirst(_) => 0,
            Self::Sequence(parts) | Self::Alternation(parts) => {
                parts.iter().map(Self::size).fold(0, usize::saturating_add)
            }
            Self::Repeat {
                inner, min, max, ..
            } => inner
                .size()
                .saturating_mul(max.unwrap_or(*min).max(1) as usize),
        };
        inner.saturating_add(1)
    }
}
