//! The built lexer, and the options of one scan.

use crate::captures::Captures;
use crate::document::Document;
use crate::engine::{Engine, Options, Program};
use crate::input::{Input, Text};
use crate::scan::{ScanOptions, Scanner};
use crate::stream::{Reader, Stream};
use crate::token::Token;
use crate::tokens::Tokens;
use lexlift_grammar::error::Error;
use lexlift_grammar::ids::{Kind, Mode};
use lexlift_grammar::spec::{ERROR, Rule, Spec};
use lexlift_grammar::{grammar, ids};
use std::{fmt, io::Read, sync::Arc};

/// Rules, built and ready to scan any number of inputs on any number of threads.
///
/// Clones share everything. The native code is freed with the last one.
///
/// ```
/// let lexer = lexlift::Lexer::builder().regex("NUMBER", "[0-9]+").skip("SPACE", " +").build()?;
/// let number = lexer.kind("NUMBER").unwrap();
/// assert!(lexer.tokens("1 22 333").all(|token| token.kind() == number));
/// # Ok::<(), lexlift::Error>(())
/// ```
#[derive(Clone)]
pub struct Lexer {
    pub(crate) program: Arc<Program>,
}

impl Lexer {
    pub(crate) fn new(spec: Spec, options: Options) -> Result<Lexer, Error> {
        let budget = options.limits.budget.clone();
        let (grammar, dfa) = grammar::compile(spec, budget, options.tuning.eager_states)?;
        let program = Arc::new(Program::new(grammar, dfa, options)?);
        Scanner::prepare_thread();
        Ok(Lexer { program })
    }

    pub(crate) fn spec(&self) -> &Spec {
        &self.program.grammar.spec
    }

    /// Returns the tokens of a `str` or a `[u8]`.
    ///
    /// This allocates nothing: each thread keeps a buffer, made when it first builds or scans. Only the
    /// search for a closer allocates, and a lazy DFA while it meets new text.
    #[inline]
    pub fn tokens<'l, 'i, I: Input + ?Sized>(&'l self, input: &'i I) -> Tokens<'l, 'i, I::Text> {
        self.scan().tokens(input)
    }

    /// Returns the tokens of whatever `source` reads.
    pub fn reader<R: Read>(&self, source: R) -> Reader<R> {
        self.scan().reader(source)
    }

    /// Returns a stream to feed in chunks.
    pub fn stream(&self) -> Stream {
        self.scan().stream()
    }

    /// Scans a text that will be edited, and keeps it with its tokens.
    pub fn document(&self, text: impl Into<String>) -> Document {
        self.scan().document(text)
    }

    /// Begins a scan with options.
    #[inline]
    pub fn scan(&self) -> Scan<'_> {
        Scan { lexer: self, options: ScanOptions::default() }
    }

    /// Returns the named groups of a token of this lexer.
    ///
    /// They are worked out now, in time linear in the token's length, so tokens that are not asked for cost
    /// nothing. A look-ahead is read again, unless every match must end with it. The groups lie in the
    /// text that the rule's own pattern matched: with `until` the opener, and never the text that `more`
    /// put before it.
    pub fn captures<'i, T: Text + ?Sized>(&self, token: &Token<'i, T>) -> Captures<'_, 'i, T> {
        Captures::new(&self.program.grammar, token, (0, true), |offset| offset)
    }

    /// Returns the name of a kind. One that this lexer lacks is named `error`.
    pub fn name(&self, kind: Kind) -> &str {
        self.program.grammar.kinds.name(kind.index()).unwrap_or(ERROR)
    }

    /// Returns the kind with this name.
    pub fn kind(&self, name: &str) -> Option<Kind> {
        self.program.grammar.kinds.number(name).map(ids::kind)
    }

    /// Returns all kinds in order, ending with `error`.
    pub fn kinds(&self) -> impl ExactSizeIterator<Item = Kind> + use<> {
        (0..self.program.grammar.kinds.len()).map(ids::kind)
    }

    /// Returns the mode with this name.
    pub fn mode(&self, name: &str) -> Option<Mode> {
        self.program.grammar.modes.number(name).map(ids::mode)
    }

    /// Returns the name of a mode. That of one which this lexer lacks is empty.
    pub fn mode_name(&self, mode: Mode) -> &str {
        self.program.grammar.modes.name(mode.index()).unwrap_or_default()
    }

    /// Returns all modes in order, beginning with [`Mode::INITIAL`].
    pub fn modes(&self) -> impl ExactSizeIterator<Item = Mode> + use<> {
        (0..self.program.grammar.modes.len()).map(ids::mode)
    }

    /// Returns the rules, in order.
    pub fn rules(&self) -> &[Rule] {
        &self.spec().rules
    }

    /// Returns whether the rules work on characters, not bytes.
    pub fn is_unicode(&self) -> bool {
        self.spec().unicode
    }

    /// Compiles native code now, on this thread, and returns the engine that runs from then on.
    ///
    /// Otherwise [`Engine::Auto`] compiles inside the scanning call at which that begins to pay,
    /// which delays that call by milliseconds. After this, no call on this lexer or its clones
    /// compiles anything or builds a table. It compiles even where `Auto` would find the table faster.
    /// Where native code cannot run, or [`Engine::Table`] was asked for, the table stays, and
    /// [`engine_reason`](Self::engine_reason) says why.
    ///
    /// ```
    /// let lexer = lexlift::Lexer::builder().regex("WORD", "[a-z]+").build()?;
    /// let clone = lexer.clone();
    /// let engine = std::thread::spawn(move || clone.compile()).join().unwrap();
    /// assert_eq!(lexer.engine(), engine);
    /// # Ok::<(), lexlift::Error>(())
    /// ```
    pub fn compile(&self) -> Engine {
        self.program.compile();
        self.engine()
    }

    /// Returns the engine that runs now: [`Engine::Jit`] or [`Engine::Table`].
    pub fn engine(&self) -> Engine {
        self.program.status().0
    }

    /// Returns why [`engine`](Self::engine) runs, in words for a person.
    pub fn engine_reason(&self) -> String {
        let reason = self.program.status().1;
        let Some(rule) = self.oversized_rule() else { return reason };
        format!(
            "{reason}; the rule `{}` makes the DFA too large to build whole, so all but its first states \
             are built lazily, with NFA simulation where their cache thrashes",
            self.rules()[rule].name().escape_debug()
        )
    }

    /// Returns the index of the rule to blame, if the DFA was too large to build whole.
    ///
    /// The engines then hold only its first states. A token that goes beyond those is matched by a lazy
    /// DFA, in a cache of bounded size. The tokens are the same. To have such rules refused instead, set
    /// [`Limit::DfaSize`](crate::Limit::DfaSize).
    ///
    /// ```
    /// let lexer = lexlift::Lexer::builder().regex("A", "a").regex("TAIL", "[ab]*a[ab]{40}").build()?;
    /// assert_eq!(lexer.oversized_rule(), Some(1));
    /// assert_eq!(lexer.tokens(&"ab".repeat(30)).next().unwrap().span(), 0..59);
    /// # Ok::<(), lexlift::Error>(())
    /// ```
    pub fn oversized_rule(&self) -> Option<usize> {
        let grammar = &self.program.grammar;
        grammar.oversized.as_ref().map(|oversized| grammar.tags.origin(oversized.rule))
    }

    /// Returns the bytes of the table engine's transitions and accepted rules, in the chosen
    /// [`TableLayout`](crate::TableLayout). Native code and the table of lanes are not counted.
    pub fn table_bytes(&self) -> usize {
        self.program.table.size_in_bytes()
    }
}

impl fmt::Debug for Lexer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexer")
            .field("rules", &self.rules().len())
            .field("engine", &self.engine())
            .finish()
    }
}

/// The options of a scan, from [`Lexer::scan`].
///
/// ```
/// let lexer = lexlift::Lexer::builder().regex("WORD", "[a-z]+").skip("SPACE", " +").build()?;
/// let all: Vec<_> = lexer.scan().skipped(true).tokens("a b").map(|token| token.text()).collect();
/// assert_eq!(all, ["a", " ", "b"]);
/// # Ok::<(), lexlift::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Scan<'l> {
    pub(crate) lexer: &'l Lexer,
    pub(crate) options: ScanOptions,
}

impl<'l> Scan<'l> {
    /// Begins in `mode`.
    pub fn mode(mut self, mode: Mode) -> Self {
        self.options.mode = mode;
        self
    }

    /// Whether skipped tokens are given too, so that the spans tile the input. Off by default.
    pub fn skipped(mut self, skipped: bool) -> Self {
        self.options.keep_skipped = skipped;
        self
    }

    /// Whether the rules' `begin`, `push` and `pop` take effect. On by default.
    pub fn mode_changes(mut self, mode_changes: bool) -> Self {
        self.options.ignore_changes = !mode_changes;
        self
    }

    /// Whether the rules' `more` takes effect. On by default; without, each match is a token.
    pub fn more(mut self, more: bool) -> Self {
        self.options.ignore_more = !more;
        self
    }

    /// Returns the tokens of a `str` or a `[u8]`.
    #[inline]
    pub fn tokens<'i, I: Input + ?Sized>(&self, input: &'i I) -> Tokens<'l, 'i, I::Text> {
        Tokens::new(&self.lexer.program, input.as_text(), self.options)
    }

    /// Returns the tokens of whatever `source` reads.
    pub fn reader<R: Read>(&self, source: R) -> Reader<R> {
        Reader::new(self.stream(), source)
    }

    /// Returns a stream to feed in chunks.
    pub fn stream(&self) -> Stream {
        Stream::new(self.lexer.program.clone(), self.options)
    }

    /// Scans a text that will be edited, and keeps it with its tokens.
    pub fn document(&self, text: impl Into<String>) -> Document {
        Document::new(self.lexer.program.clone(), self.options, text.into())
    }
}
