//! The engines, behind one contract: scan from here into this batch, and say why you stopped.

mod lanes;
// Cargo.toml has the same condition.
#[cfg_attr(
    not(all(
        feature = "jit",
        any(target_arch = "x86_64", target_arch = "aarch64"),
        target_pointer_width = "64",
        target_endian = "little",
        any(
            windows,
            target_os = "linux",
            target_os = "android",
            target_os = "macos",
            target_os = "ios",
            target_os = "freebsd",
            target_os = "netbsd",
            target_os = "openbsd",
            target_os = "illumos",
        ),
    )),
    path = "no_native.rs"
)]
mod native;
pub(crate) mod table;

use crate::builder::Options;
use lanes::SharedLanes;
#[cfg(feature = "threads")]
pub(crate) use lanes::Simd;
pub(crate) use lanes::{Lanes, Sight};
use lexlift_automata::Dfa;
use lexlift_grammar::error::Error;
use lexlift_grammar::grammar::Grammar;
use lexlift_plan::Batch;
use lexlift_plan::contract::{Halt, ScanRequest};
use native::Native;
use table::TableEngine;
pub use table::TableLayout;
pub(crate) use table::{Attempt, Outcome};

/// What runs the automaton. Every engine gives the same tokens.
///
/// ```
/// use lexlift::{Engine, Lexer};
///
/// let lexer = Lexer::builder().regex("WORD", "[a-z]+").engine(Engine::Table).build()?;
/// assert_eq!(lexer.engine(), Engine::Table);
/// # Ok::<(), lexlift::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// Starts on the table, and compiles native code once enough input has been seen to pay for
    /// it, or in [`Lexer::compile`](crate::Lexer::compile). Stays on the table where native code
    /// would be slower or cannot run, and on iOS.
    ///
    /// Under macOS's Hardened Runtime, running generated code kills a program that lacks the
    /// entitlement `com.apple.security.cs.allow-unsigned-executable-memory`. Such a program must
    /// choose [`Table`](Self::Table).
    #[default]
    Auto,
    /// Compiles native code in `build`, which fails where that cannot run.
    Jit,
    /// Walks a transition table.
    Table,
}

/// Everything that the clones of a lexer share.
pub(crate) struct Program {
    pub grammar: Grammar,
    pub options: Options,
    pub dfa: table::KeptDfa,
    pub table: Box<dyn TableEngine>,
    pub native: Native,
    pub lanes: SharedLanes,
}

impl Program {
    pub fn new(grammar: Grammar, dfa: Dfa, options: Options) -> Result<Program, Error> {
        let table = table::build(&dfa, &grammar.tags, options.table_layout);
        let native = Native::new(&grammar, &dfa, &options)?;
        let lanes = SharedLanes::new(&dfa, &options);
        let dfa = table.keep(dfa);
        Ok(Program { grammar, options, dfa, table, native, lanes })
    }

    /// Does now what a scan would otherwise do once it has seen enough input.
    pub fn compile(&self) {
        self.native.compile(self);
        self.lanes.build(self);
    }

    /// The native code as assembly, labelled by state.
    pub fn assembly(&self) -> Result<String, Error> {
        native::assembly(self)
    }

    /// Runs the best exact engine. The batch must not be full.
    #[inline]
    pub fn scan(&self, request: &mut ScanRequest<'_>, batch: &mut Batch) -> Halt {
        self.native.scan(request, batch).unwrap_or_else(|| self.table.scan(request, batch))
    }
}
