//! Flex files: their options, and what loading one reports.
//!
//! [`Builder::from_path`](crate::Builder::from_path) and
//! [`Builder::from_flex`](crate::Builder::from_flex) take a `.l` file as it is. The patterns match as
//! in flex. The C code is not run, but what is certain in an action takes effect, and the rest is
//! in the [`Report`].

#[doc(inline)]
pub use lexlift_grammar::flex::Options;
#[doc(inline)]
pub use lexlift_grammar::spec::{EndRule, Report, Warning};
