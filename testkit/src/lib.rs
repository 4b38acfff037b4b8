//! What the tests and the fuzz targets share.
//!
//! [`lexers`] builds rules in every [`Setup`], so that one test covers every engine:
//!
//! ```
//! let rules = lexlift::Lexer::builder().regex("WORD", "[a-z]+").skip("SPACE", " +");
//! for (setup, lexer) in lexlift_testkit::lexers(&rules) {
//!     assert_eq!(lexer.tokens("to be").count(), 2, "{setup}");
//! }
//! ```
//!
//! A [`Case`] is random rules with inputs for them. Checking it compares every way of scanning with
//! the [`Reference`].

mod apis;
mod case;
mod grammar;
mod guarded;
mod input;
mod random;
mod reference;
mod setup;
mod shrink;
mod token;

pub use case::Case;
pub use grammar::{Grammar, RuleSpec};
pub use guarded::GuardedBuffer;
pub use input::TestInput;
pub use random::random_bytes;
pub use reference::Reference;
pub use setup::{Setup, VECTORS, engines, lexers, setups};
pub use token::{TestToken, compare};
