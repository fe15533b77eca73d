//! [`Openers`], the texts of the tokens that have pushed a mode with a [guard](super::guard).

use crate::core::numbering::Numbering;
use crate::core::text::Text;
use alloc::vec::Vec;

/// Numbers the openers by their texts, so that states with equal openers are equal.
#[derive(Default)]
pub(super) struct Openers<'src> {
    texts: Vec<Text<'src>>,
    /// The key of a text is its hash and 0. One whose hash is taken gets a key that is never found.
    numbering: Numbering,
}

impl<'src> Openers<'src> {
    pub fn text(&self, number: u32) -> Text<'src> {
        self.texts[number as usize]
    }

    pub fn number(&mut self, opener: Text<'src>) -> u32 {
        // This is the FNV-1a hash.
        let mix = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        let hash = opener.as_bytes().iter().fold(0xcbf2_9ce4_8422_2325, mix);
        let next = self.texts.len() as u32;
        match self.numbering.find_or_add(hash, 0) {
            Some(known) if self.texts[known].as_bytes() == opener.as_bytes() => {
                return known as u32;
            }
            Some(_) => _ = self.numbering.find_or_add(hash, next),
            None => {}
        }
        self.texts.push(opener);
        next
    }
}
