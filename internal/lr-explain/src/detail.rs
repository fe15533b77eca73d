//! The setting with which the macro and the commands choose how much is said about conflicts.

/// Says how much to report about conflicts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// Only the number of conflicts.
    Count,
    /// One error for each cause, up to [`lr_grammar::limits::CONFLICT_ERRORS`].
    Causes,
    /// One error for each cause, however many there are.
    AllCauses,
    /// One error for each conflict, and one warning for each that `%expect` accepts.
    Each,
}
