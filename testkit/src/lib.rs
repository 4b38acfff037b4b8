//! Helpers for the tests and the fuzz targets, which check that all engines give the same tokens.
//!
//! # Running a test through every engine
//!
//! A [`Setup`] is an engine with its options. [`lexers`] builds rules in each of the [`setups`]:
//!
//! ```
//! let rules = lexlift::Lexer::builder().regex("WORD", "[a-z]+").skip("SPACE", " +");
//! for (setup, lexer) in lexlift_testkit::lexers(&rules) {
//!     assert_eq!(lexer.tokens("to be").count(), 2, "{setup}");
//! }
//! ```
//!
//! If the rules or the input are costly, loop over the shorter list [`engines`] and call
//! [`Setup::build`].
//!
//! [`TestInput::check`] scans one input through every API of a lexer: the iterator, batches,
//! checkpoints, peeks, threads and a stream. It compares each result with the expected [`TestToken`]s.
//! [`TestInput::check_captures`] takes the expected captures too. [`TestInput::check_edits`] edits the
//! input as a document.
//!
//! A test that is only rules and their tokens needs no code. Add it to `cases/features.toml`, and
//! it runs through every setup and every API. If only some rules get an optimisation, add such rules to
//! `cases/paths.toml`. Each [`PathCase`] also runs under guard pages and in the fuzzer.
//!
//! # Random tests
//!
//! A [`Case`] is a random [`Grammar`] with inputs and setups, generated from a seed or from a
//! fuzzer's bytes. [`Case::check`] compares each setup with the [`Reference`], a brute-force
//! scanner. [`Case::check_and_shrink`] also minimises a failure.
//!
//! # Adding an engine
//!
//! Add its setups in three places:
//!
//! - [`setups`] in `src/setup.rs`, with one entry for each rare path that `lexlift::tuning` can
//!   force. Give [`engines`], in the same file, one entry.
//! - `random_setups` in `src/random/mod.rs`, which chooses the setups of a [`Case`].
//! - `Lexers::new` in the workspace's `fuzz/src/pool.rs`, for the fuzz target `agree`.

mod apis;
mod case;
mod edits;
mod features;
mod grammar;
mod guarded;
mod input;
mod path_case;
mod random;
mod reference;
mod scanned;
mod setup;
mod shrink;
mod token;

pub use case::Case;
pub use edits::TestEdit;
pub use features::{FEATURES, Feature};
pub use grammar::{Grammar, MatchKind, RuleSpec};
pub use guarded::GuardedBuffer;
pub use input::TestInput;
pub use path_case::PathCase;
pub use random::random_bytes;
pub use reference::Reference;
pub use scanned::{Scanned, TestCapture};
pub use setup::{Setup, VECTORS, engines, lexers, setups};
pub use token::{TestToken, compare};
