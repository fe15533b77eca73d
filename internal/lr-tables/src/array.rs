//! Arrays of fixed-size records, which are stored as little-endian 16-bit words and read in place.
//!
//! The words are pairs of bytes and not `u16`, so that a byte string literal can hold them whatever
//! its alignment and whatever the target's byte order.

use crate::index::{
    ContextId, EntryId, Guard, KindId, LexStart, LexState, MessageId, Mode, Nonterminal, Outcome,
    Production, Scan, State, Terminal, TypeId,
};
use alloc::vec::Vec;
use core::marker::PhantomData;

/// The word that encodes a missing value. No index is this large.
pub(crate) const NONE: u16 = u16::MAX;

/// A slice of the tables' words.
#[derive(Clone, Copy)]
pub struct Words(pub(crate) &'static [[u8; 2]]);

impl Words {
    #[inline(always)]
    pub(crate) const fn get(self, at: usize) -> u16 {
        u16::from_le_bytes(self.0[at])
    }

    /// Reads a 32-bit number from the two words that begin at `at`.
    #[inline(always)]
    const fn wide(self, at: usize) -> usize {
        (self.get(at) as u32 | (self.get(at + 1) as u32) << 16) as usize
    }

    /// Splits off and returns the first `count` words.
    ///
    /// It must not be inlined, or the time that LLVM takes to compile `Tables::new` would double
    /// with each section.
    #[inline(never)]
    pub(crate) const fn take(&mut self, count: usize) -> Self {
        let (front, rest) = self.0.split_at(count);
        self.0 = rest;
        Self(front)
    }
}

/// A value that is stored in a fixed number of words.
pub trait Record: Copy {
    const WORDS: usize = 1;

    fn read(words: Words, at: usize) -> Self;

    fn write(self, out: &mut Vec<u16>);
}

/// Converts a number to a word. The limits on a grammar's size ensure that it fits.
pub(crate) fn narrow(number: usize) -> u16 {
    assert!(number < NONE as usize, "{number} does not fit in a word");
    number as u16
}

impl Record for u16 {
    #[inline(always)]
    fn read(words: Words, at: usize) -> Self {
        words.get(at)
    }

    fn write(self, out: &mut Vec<u16>) {
        out.push(self);
    }
}

impl Record for usize {
    const WORDS: usize = 2;

    #[inline(always)]
    fn read(words: Words, at: usize) -> Self {
        words.wide(at)
    }

    fn write(self, out: &mut Vec<u16>) {
        let number = u32::try_from(self).expect("the limits keep every offset in two words");
        out.extend([number as u16, (number >> 16) as u16]);
    }
}

macro_rules! index_records {
    ($($index:ident)*) => {$(
        impl Record for $index {
            #[inline(always)]
            fn read(words: Words, at: usize) -> Self {
                debug_assert!(words.get(at) != NONE, "the tables have nothing here");
                Self(words.get(at) as u32)
            }

            fn write(self, out: &mut Vec<u16>) {
                out.push(narrow(self.index()));
            }
        }
    )*};
}
index_records!(Terminal Nonterminal Production State TypeId Mode EntryId Scan Outcome KindId MessageId LexState LexStart ContextId Guard);

/// `None` is stored as [`NONE`], so this is only for records whose first word never has that value.
impl<T: Record> Record for Option<T> {
    const WORDS: usize = T::WORDS;

    #[inline(always)]
    fn read(words: Words, at: usize) -> Self {
        (words.get(at) != NONE).then(|| T::read(words, at))
    }

    fn write(self, out: &mut Vec<u16>) {
        match self {
            Some(record) => record.write(out),
            None => out.resize(out.len() + T::WORDS, NONE),
        }
    }
}

/// A section of the tables. It is written from an ordinary collection, its `Draft`.
pub trait Section {
    type Draft: Default;

    fn write(draft: &Self::Draft, out: &mut Vec<u16>);
}

/// A section that holds a list of records. It is stored as its length in words, followed by the
/// records.
#[derive(Clone, Copy)]
pub struct Array<T> {
    pub(crate) words: Words,
    record: PhantomData<T>,
}

impl<T: Record> Section for Array<T> {
    type Draft = Vec<T>;

    fn write(records: &Vec<T>, out: &mut Vec<u16>) {
        (records.len() * T::WORDS).write(out);
        for record in records {
            record.write(out);
        }
    }
}

impl<T: Record> Array<T> {
    pub(crate) const fn take(rest: &mut Words) -> Self {
        let length = rest.take(usize::WORDS).wide(0);
        Self {
            words: rest.take(length),
            record: PhantomData,
        }
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.words.0.len() / T::WORDS
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    #[inline(always)]
    pub fn get(self, index: usize) -> T {
        T::read(self.words, index * T::WORDS)
    }

    #[inline(always)]
    pub fn iter(self) -> impl DoubleEndedIterator<Item = T> + ExactSizeIterator + Clone {
        (0..self.len()).map(move |index| self.get(index))
    }
}

impl<T: Record + Ord> Array<T> {
    /// Returns whether the array, which must be sorted, contains `wanted`.
    pub fn contains(self, wanted: T) -> bool {
        const { assert!(T::WORDS == 1) };
        let read = |word: &'static [u8; 2]| T::read(Words(core::slice::from_ref(word)), 0);
        self.words.0.binary_search_by_key(&wanted, read).is_ok()
    }
}

/// A section that holds a list of lists of records. It is stored as two arrays: the index at which
/// each list ends, and the records of all the lists.
#[derive(Clone, Copy)]
pub struct Lists<T> {
    ends: Array<usize>,
    records: Array<T>,
}

impl<T: Record> Section for Lists<T> {
    type Draft = Vec<Vec<T>>;

    fn write(lists: &Vec<Vec<T>>, out: &mut Vec<u16>) {
        let ends = lists.iter().scan(0, |end, list| {
            *end += list.len();
            Some(*end)
        });
        Array::write(&ends.collect(), out);
        Array::write(&lists.concat(), out);
    }
}

impl<T: Record> Lists<T> {
    pub(crate) const fn take(rest: &mut Words) -> Self {
        Self {
            ends: Array::take(rest),
            records: Array::take(rest),
        }
    }

    pub fn len(self) -> usize {
        self.ends.len()
    }

    pub fn is_empty(self) -> bool {
        self.ends.is_empty()
    }

    #[inline(always)]
    pub fn get(self, index: usize) -> Array<T> {
        let start = index.checked_sub(1).map_or(0, |last| self.ends.get(last));
        let words = start * T::WORDS..self.ends.get(index) * T::WORDS;
        Array {
            words: Words(&self.records.words.0[words]),
            record: PhantomData,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::vec;

    #[test]
    fn consecutive_sections_are_read_back_as_they_were_written() {
        let offsets = vec![0, 65_535, 65_536, 4_000_000];
        let lists = vec![
            vec![],
            vec![Some(State(7)), None],
            vec![],
            vec![Some(State(65_534))],
        ];
        let mut words = Vec::new();
        Array::<usize>::write(&offsets, &mut words);
        Lists::write(&lists, &mut words);

        let mut rest = Words(Vec::from_iter(words.into_iter().map(u16::to_le_bytes)).leak());
        assert_eq!(
            Vec::from_iter(Array::<usize>::take(&mut rest).iter()),
            offsets
        );
        let read = Lists::<Option<State>>::take(&mut rest);
        for (index, list) in lists.iter().enumerate() {
            assert_eq!(&Vec::from_iter(read.get(index).iter()), list);
        }
        assert!(rest.0.is_empty());
    }
}
