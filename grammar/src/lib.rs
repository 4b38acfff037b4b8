//! The front end of lexlift: from the text of a spec to a minimal DFA with tags.
//!
//! [`formats::parse`] reads TOML, JSON or a flex file into a [`Spec`](spec::Spec), which holds the
//! rules as the user wrote them. `lexlift`'s builder fills in the same type. [`grammar::compile`]
//! then numbers the kinds and modes ([`names`]), parses the patterns ([`lower`]), gives each rule
//! its tag ([`tags`]) and builds the DFA.
//!
//! This crate is internal, and any of it may change in any release. Programs use `lexlift`, which
//! re-exports [`Rule`](spec::Rule), [`Error`](error::Error), [`Limit`](limits::Limit),
//! [`Kind`](ids::Kind), [`Mode`](ids::Mode), [`SpecFormat`](formats::SpecFormat) and the types of
//! `lexlift::flex`. That has two consequences:
//!
//! - Every public field and method of those types is part of `lexlift`'s stable interface. What
//!   only the other crates need of them is therefore a free function, such as [`ids::kind`].
//! - Users read their docs inlined in `lexlift`'s. So links such as
//!   `struct.Builder.html#method.rule` are relative on purpose: they work there, and not here.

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
