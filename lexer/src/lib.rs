//! Fast lexers from token rules given at run time.
//!
//! ```
//! use lexlift::Lexer;
//!
//! let lexer = Lexer::builder()
//!     .skip("SPACE", r"\s+")
//!     .literal("IF", "if")
//!     .regex("NAME", r"\p{XID_Start}\p{XID_Continue}*")
//!     .build()?;
//! let tokens: Vec<_> = lexer.tokens("if größe").map(|t| (lexer.name(t.kind()), t.text())).collect();
//! assert_eq!(tokens, [("IF", "if"), ("NAME", "größe")]);
//! # Ok::<(), lexlift::Error>(())
//! ```
//!
//! The longest match wins, and among equally long matches the earliest rule. A run of text that no
//! rule matches is one token of the kind `error`. Scanning takes time linear in the input, for any
//! rules.
//!
//! # A tour
//!
//! A [`Builder`] collects rules and builds a [`Lexer`]. That is cheap to clone and to share between
//! threads, and scans any number of inputs. Bad rules give an [`Error`] that points at the fault.
//!
//! | To | Use |
//! |---|---|
//! | Write rules in code | [`Builder::regex`], [`literal`](Builder::literal) and [`skip`](Builder::skip); [`Rule`] for modes and context |
//! | Load rules from TOML, JSON or a flex file | [`Builder::from_path`]; [`Loader`] and [`flex`] for options |
//! | Scan a `str` or bytes | [`Lexer::tokens`], which yields each [`Token`] |
//! | Get the named groups of a token | [`Lexer::captures`] |
//! | Use rules written for a backtracking regex engine | [`Builder::first_match`] |
//! | See skipped tokens, or start in another [`Mode`] | [`Lexer::scan`] |
//! | Peek, change the mode or go back, from a parser | [`Tokens`], [`Checkpoint`] |
//! | Get your own enum in place of a [`Kind`] | [`TypedBuilder`] |
//! | Give a parser an enum with payloads, which may borrow the input | [`Values`] |
//! | Run a closure on each match, as in Lex | [`Actions`] |
//! | Scan a file or socket, or chunks as they arrive | [`Lexer::reader`], [`Lexer::stream`] |
//! | Keep the tokens of a text that is edited | [`Lexer::document`] |
//! | Find lines and columns | [`Positions`] |
//! | Scan one large input on several cores | `Lexer::threads`, with the feature `threads` |
//! | Find mistakes in rules, or explain an `error` token | [`analysis`] |
//! | Bound the time and memory that untrusted rules or input can take | [`Limit`] |
//!
//! # Engines
//!
//! The rules become a minimal DFA. By default a lexer starts by walking that as a table, and compiles
//! it to native code once it has seen enough input to repay that. Every engine gives the same tokens.
//! [`Builder::engine`] fixes the choice, and [`Lexer::compile`] compiles at a time that suits you.
//!
//! # Cargo features
//!
//! | Feature | Default | Adds |
//! |---|---|---|
//! | `jit` | Yes | Native code through Cranelift, on x86-64 and aarch64. Without it, or on another target, the table runs and [`Engine::Jit`] is an error |
//! | `threads` | No | `Lexer::threads`, `Parallel` and `Piece` |
//!
//! All else is always there. The repository's `docs/` folder has the manual.

pub mod analysis;
mod builder;
mod captures;
mod control;
mod document;
mod engine;
pub mod flex;
mod input;
mod lexer;
mod load;
#[cfg(feature = "threads")]
mod parallel;
mod position;
mod scan;
mod scan_error;
mod stream;
mod token;
mod tokens;
#[doc(hidden)]
pub mod tuning;

pub use builder::Builder;
pub use captures::Captures;
pub use control::{ActionReader, ActionStream, RunCheckpoint, StreamLexeme};
pub use control::{
    Actions, Lexeme, Match, Run, Symbol, Symbols, TypedBuilder, TypedLexer, TypedToken, TypedTokens,
};
pub use control::{Spanned, Triples, TypedScan, Values};
pub use document::{Change, Document, DocumentTokens};
pub use engine::{Engine, TableLayout};
pub use input::{Input, Text};
pub use lexer::{Lexer, Scan};
#[doc(inline)]
pub use lexlift_grammar::{
    error::Error,
    formats::SpecFormat,
    ids::{Kind, Mode},
    limits::Limit,
    spec::Rule,
};
pub use load::Loader;
#[cfg(feature = "threads")]
pub use parallel::{Parallel, Piece};
pub use position::{Position, Positions};
pub use scan_error::ScanError;
pub use stream::{Reader, Stream, StreamBatch, StreamToken};
pub use token::Token;
pub use tokens::{Checkpoint, Columns, Tokens};
