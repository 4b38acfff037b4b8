//! Collects rules and options, and builds a lexer from them.

use crate::engine::{Engine, Options, TableLayout};
use crate::lexer::Lexer;
use crate::tuning::Tuning;
use lexlift_grammar::error::Error;
use lexlift_grammar::limits::Limit;
use lexlift_grammar::source::Field;
use lexlift_grammar::spec::{Rule, Spec};
use std::panic::{RefUnwindSafe, UnwindSafe};

/// The rules and options of a [`Lexer`]. Mistakes in them are reported by [`build`](Self::build).
///
/// ```
/// use lexlift::{Builder, Engine};
///
/// let lexer = Builder::new()
///     .define("digits", "[0-9]+")
///     .regex("NUMBER", r"{digits}(\.{digits})?")
///     .literal("PLUS", "+")
///     .skip("SPACE", " +")
///     .engine(Engine::Table)
///     .build()?;
/// assert_eq!(lexer.tokens("1.5 + 2").count(), 3);
/// # Ok::<(), lexlift::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Builder {
    pub(crate) spec: Spec,
    pub(crate) options: Options,
}

// Checked here and not in a test, since the tests always have the feature `jit`.
const _: () = {
    const fn is_unwind_safe<T: UnwindSafe + RefUnwindSafe>() {}
    is_unwind_safe::<Lexer>();
};

impl Lexer {
    /// Returns a builder with no rules.
    pub fn builder() -> Builder {
        Builder::new()
    }
}

impl Builder {
    /// Returns a builder with no rules.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a rule for a regular expression.
    pub fn regex(self, name: impl Into<String>, pattern: impl Into<String>) -> Self {
        self.rule(Rule::regex(name, pattern))
    }

    /// Adds a rule for exactly `text`.
    pub fn literal(self, name: impl Into<String>, text: impl Into<String>) -> Self {
        self.rule(Rule::literal(name, text))
    }

    /// Adds a rule for a regular expression whose matches are left out of the token stream.
    pub fn skip(self, name: impl Into<String>, pattern: impl Into<String>) -> Self {
        self.rule(Rule::regex(name, pattern).skip())
    }

    /// Adds a rule with options. Of two equally long matches, the rule added first wins.
    pub fn rule(mut self, rule: Rule) -> Self {
        self.spec.rules.push(rule);
        self
    }

    /// Lets `{name}` stand for `pattern` in every rule, as a group.
    pub fn define(mut self, name: impl Into<String>, pattern: impl Into<String>) -> Self {
        self.spec.definitions.push((Field::new(name), Field::new(pattern)));
        self
    }

    /// Declares a mode. Only one that no rule names needs this.
    pub fn mode(mut self, name: impl Into<String>) -> Self {
        self.spec.modes.push(Field::new(name));
        self
    }

    /// Whether patterns and unmatched text work on characters (the default) or on bytes.
    pub fn unicode(mut self, unicode: bool) -> Self {
        self.spec.unicode = unicode;
        self
    }

    /// Whether letters match in either case, in rules that do not say.
    pub fn ignore_case(mut self, ignore_case: bool) -> Self {
        self.spec.ignore_case = ignore_case;
        self
    }

    /// Whether the earliest rule with a match wins, however short, and not the longest match. A rule's
    /// match is then the one that a backtracking regex engine prefers. In a spec, this is `match = "first"`.
    ///
    /// ```
    /// let lexer = lexlift::Lexer::builder().regex("SIGN", "<|<=|=").first_match(true).build()?;
    /// assert_eq!(lexer.tokens("<=").map(|token| token.text()).collect::<Vec<_>>(), ["<", "="]);
    /// # Ok::<(), lexlift::Error>(())
    /// ```
    pub fn first_match(mut self, first_match: bool) -> Self {
        self.spec.first_match = first_match;
        self
    }

    /// Whether scanning starts after a UTF-8 byte-order mark, as if the input began there. Offsets still
    /// count the mark. Off by default.
    pub fn skip_bom(mut self, skip_bom: bool) -> Self {
        self.spec.skip_bom = skip_bom;
        self
    }

    /// Chooses the engine. The tokens are the same.
    pub fn engine(mut self, engine: Engine) -> Self {
        self.options.engine = engine;
        self
    }

    /// Chooses how the table is stored. The tokens are the same.
    pub fn table_layout(mut self, layout: TableLayout) -> Self {
        self.options.table_layout = layout;
        self
    }

    /// Whether long input may go through *lanes*, an engine that scans eight parts of it side by side
    /// without branches. On by default. The tokens are the same.
    pub fn lanes(mut self, lanes: bool) -> Self {
        self.options.no_lanes = !lanes;
        self
    }

    /// Changes a limit.
    pub fn limit(mut self, limit: Limit, value: usize) -> Self {
        self.options.limits.set(limit, value);
        self
    }

    #[doc(hidden)]
    pub fn tuning(mut self, tuning: Tuning) -> Self {
        self.options.tuning = tuning;
        self
    }

    /// Returns the rules so far, in order. [`Error::rule`] is an index into them. Building consumes the
    /// builder, so build a clone to look up the rule at fault.
    pub fn rules(&self) -> &[Rule] {
        &self.spec.rules
    }

    /// Builds the lexer.
    pub fn build(self) -> Result<Lexer, Error> {
        Lexer::new(self.spec, self.options)
    }
}
