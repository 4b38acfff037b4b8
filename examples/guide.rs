//! Runs the code in the library guide as documentation tests.

#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct Guide;
