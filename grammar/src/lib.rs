//! The front end of lexlift: from the text of a spec to a minimal DFA with tags.
//!
//! This crate is internal, and any of it may change in any release. Programs use `lexlift`, which
//! re-exports [`Rule`](spec::Rule), [`Error`](error::Error), [`Limit`](limits::Limit),
//! [`Kind`](ids::Kind), [`Mode`](ids::Mode), [`SpecFormat`](formats::SpecFormat) and the types of
//! `lexlift::flex`. Every public field and method of those is part of `lexlift`'s stable interface.
//! So what only the other crates need of them is a free function, such as [`ids::kind`].
//!
//! [`formats::parse`] reads a file into a [`Spec`](spec::Spec), and [`grammar::compile`] turns a
//! spec into a [`Grammar`](grammar::Grammar) and its DFA.

pub mod error;
pub mod flex;
pub mod formats;
pub mod grammar;
pub mod ids;
pub mod limits;
pub mod lower;
pub mod names;
pub mod source;
pub mod spec;
pub mod tags;
