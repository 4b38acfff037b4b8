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
//! rule matches is one token of the kind `error`. Scanning takes linear time, except that text
//! matched by [`Rule::followed_by`] is read again for each token.

pub mod analysis;
mod builder;
mod control;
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
pub use control::{
    Actions, Lexeme, Match, Run, Symbol, Symbols, TypedBuilder, TypedLexer, TypedToken, TypedTokens,
};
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
