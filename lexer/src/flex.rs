//! Flex files: their options, and what loading one reports.
//!
//! [`Builder::from_path`](crate::Builder::from_path) and
//! [`Builder::from_flex`](crate::Builder::from_flex) take a `.l` file unchanged. The patterns match
//! as in flex. The C code is not run. What an action certainly does is translated into options of
//! its rule, and the rest is listed in the [`Report`].

#[doc(inline)]
pub use lexlift_grammar::flex::Options;
#[doc(inline)]
pub use lexlift_grammar::spec::{EndRule, Report, Warning};
