//! The core of the runtime: all that a plain LALR(1) parser over a token iterator needs.
//!
//! A good order in which to read it follows a token from the user to an action:
//!
//! 1. [`parser`] is the public [`Parser`](crate::Parser), with its pull and push methods.
//! 2. [`session`] holds the state of one parse, and turns a stop of the driver into an error.
//! 3. [`source`] reads the user's iterator, whose items may have any of the forms in [`input`].
//! 4. [`driver`] is the shift-reduce loop. It moves the [`stack`] of states.
//! 5. [`generated`] is the interface through which the driver runs the grammar's actions. The
//!    spans that those can read are in [`positions`].
//!
//! The [`simulator`] answers whether a token could be shifted, without running any action or
//! changing the stack. That is how [`expected`] finds exactly the tokens for an [`error`].
//!
//! The core imports nothing from the other folders. They attach to it by implementing its traits:
//!
//! | trait | its job | implemented here for | and above the core for |
//! | --- | --- | --- | --- |
//! | [`TokenSource`](source::TokenSource) | Supplies tokens | An iterator | A text |
//! | [`Shiftable`](generated::Shiftable) | Pushes a token's value | The user's tokens | Matched text |
//! | [`Strategy`](strategy::Strategy) | Decides what a conflict means | Tables with none | GLR |
//! | [`Actions`](generated::Actions) | Computes values | Nothing: the macro implements it | The builder of trees |

#[doc(hidden)]
pub mod driver;
pub mod error;
pub mod expected;
#[doc(hidden)]
pub mod generated;
pub mod grammar;
pub mod input;
pub mod location;
pub mod message;
pub mod numbering;
pub mod parser;
#[doc(hidden)]
pub mod positions;
pub mod session;
pub mod shortcuts;
pub mod simulator;
#[doc(hidden)]
pub mod source;
pub mod span;
pub mod stack;
#[doc(hidden)]
pub mod strategy;
pub mod trace;
#[doc(hidden)]
pub mod type_checks;
