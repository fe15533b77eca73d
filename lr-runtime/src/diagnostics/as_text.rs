//! [`AsText`], for the functions that take a text without knowing which grammar has parsed it.

use core::ops::Deref;

/// A `str`, some bytes, or whatever dereferences to one of those. Unlike `AsRef<[u8]>`, it covers
/// all that would be coerced to a `&str`, such as a `Cow<str>` and an `Rc<str>`.
///
/// `Steps` is inferred. It counts the dereferences, which keeps the impls from overlapping.
#[diagnostic::on_unimplemented(message = "`{Self}` is neither a `str` nor bytes")]
pub trait AsText<Steps> {
    fn text_bytes(&self) -> &[u8];
}

impl AsText<()> for str {
    fn text_bytes(&self) -> &[u8] {
        self.as_bytes()
    }
}

impl AsText<()> for [u8] {
    fn text_bytes(&self) -> &[u8] {
        self
    }
}

impl<const LENGTH: usize> AsText<()> for [u8; LENGTH] {
    fn text_bytes(&self) -> &[u8] {
        self
    }
}

impl<T: Deref<Target: AsText<Steps>> + ?Sized, Steps> AsText<(Steps,)> for T {
    fn text_bytes(&self) -> &[u8] {
        (**self).text_bytes()
    }
}
