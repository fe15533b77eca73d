//! Patterns and literals as plain regular expressions over sets of characters.

use lr_grammar::intern::Interner;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

lr_tables::indices! {
    /// A set of characters that some pattern has.
    SetId;
}

/// Each is sorted ranges of code points, with both their ends.
pub type Sets = Interner<Vec<(u32, u32)>>;

/// Every part of one matches some text, so no automaton that is made from it has a dead end.
pub enum Regex {
    Set(SetId),
    Sequence(Vec<Regex>),
    /// In order of preference.
    Choice(Vec<Regex>),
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

    fn class(class: &ClassUnicode, sets: &mut Sets) -> Self {
        Self::set(
            class.iter().map(|it| (it.start().into(), it.end().into())),
            sets,
        )
    }

    pub fn literal(text: &str, ignores_case: bool, sets: &mut Sets) -> Self {
        let character = |it: char| {
            let mut class = ClassUnicode::new([ClassUnicodeRange::new(it, it)]);
            if ignores_case && it.is_ascii() {
                // By Unicode, the sign for kelvins would be a `k` too.
                let cases = [it.to_ascii_uppercase(), it.to_ascii_lowercase()];
                class = ClassUnicode::new(cases.map(|it| ClassUnicodeRange::new(it, it)));
            } else if ignores_case {
                class.case_fold_simple();
            }
            Self::class(&class, sets)
        };
        Self::Sequence(text.chars().map(character).collect())
    }

    /// A line break after other text may be a CRLF. At a token's start, the runtime sees to that.
    fn lines(text: &str, sets: &mut Sets) -> Self {
        let mut parts = Vec::new();
        for (at, character) in text.char_indices() {
            if character == '\n' && at > 0 && !text[..at].ends_with('\r') {
                parts.push(Self::Repeat {
                    inner: Box::new(Self::literal("\r", false, sets)),
                    min: 0,
                    max: Some(1),
                    is_lazy: false,
                });
            }
            parts.push(Self::set(
                [(character.into(), character.into())].into_iter(),
                sets,
            ));
        }
        Self::Sequence(parts)
    }

    pub fn can_begin_with(&self, character: char, sets: &Sets) -> bool {
        let begins = |part: &Self| part.can_begin_with(character, sets);
        match self {
            Self::Set(set) => (sets.values[*set].iter())
                .any(|&(low, high)| (low..=high).contains(&character.into())),
            Self::Sequence(parts) => {
                let solid = parts.iter().position(|part| !part.matches_empty());
                parts[..solid.map_or(parts.len(), |at| at + 1)]
                    .iter()
                    .any(begins)
            }
            Self::Choice(parts) => parts.iter().any(begins),
            Self::Repeat { inner, .. } => begins(inner),
        }
    }

    /// Returns `None` if it matches no text.
    pub fn new(hir: &Hir, sets: &mut Sets) -> Option<Self> {
        Some(match hir.kind() {
            HirKind::Empty => Self::Sequence(Vec::new()),
            HirKind::Literal(text) => Self::lines(str::from_utf8(&text.0).ok()?, sets),
            HirKind::Class(class) if class.is_empty() => return None,
            HirKind::Class(Class::Unicode(class)) => Self::class(class, sets),
            HirKind::Class(Class::Bytes(class)) => Self::class(&class.to_unicode_class()?, sets),
            HirKind::Look(_) => return None,
            HirKind::Capture(group) => Self::new(&group.sub, sets)?,
            HirKind::Concat(parts) => {
                Self::Sequence((parts.iter().map(|it| Self::new(it, sets))).collect::<Option<_>>()?)
            }
            HirKind::Alternation(parts) => {
                let parts: Vec<_> = parts.iter().filter_map(|it| Self::new(it, sets)).collect();
                (!parts.is_empty()).then_some(Self::Choice(parts))?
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
            Self::Set(_) => false,
            Self::Sequence(parts) => parts.iter().all(Self::matches_empty),
            Self::Choice(parts) => parts.iter().any(Self::matches_empty),
            Self::Repeat { inner, min, .. } => *min == 0 || inner.matches_empty(),
        }
    }

    pub fn has_lazy(&self) -> bool {
        match self {
            Self::Set(_) => false,
            Self::Sequence(parts) | Self::Choice(parts) => parts.iter().any(Self::has_lazy),
            Self::Repeat { inner, is_lazy, .. } => *is_lazy || inner.has_lazy(),
        }
    }

    /// How many parts it has once its counts are written out.
    pub fn size(&self) -> usize {
        let inner = match self {
            Self::Set(_) => 0,
            Self::Sequence(parts) | Self::Choice(parts) => {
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
