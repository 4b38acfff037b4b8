//! One token rule.

use crate::source::Field;
use std::{ops::Range, sync::Arc};

/// A token rule with all its options, for [`Builder::rule`](struct.Builder.html#method.rule).
///
/// ```
/// use lexlift::{Lexer, Rule};
///
/// let lexer = Lexer::builder()
///     .rule(Rule::literal("OPEN", "\"").push("string"))
///     .rule(Rule::regex("TEXT", "[^\"]+").modes(["string"]))
///     .rule(Rule::literal("CLOSE", "\"").modes(["string"]).pop())
///     .rule(Rule::regex("CALL", r"\w+").followed_by(r"\s*\("))
///     .regex("OTHER", ".")
///     .build()?;
/// let names: Vec<_> = lexer.tokens("f(\"a\")").map(|token| lexer.name(token.kind())).collect();
/// assert_eq!(names, ["CALL", "OTHER", "OPEN", "TEXT", "CLOSE", "OTHER"]);
/// # Ok::<(), lexlift::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Rule(pub(crate) RuleFields);

/// The contents of a [`Rule`]. They are a type of their own, so that the other crates can read them
/// and users cannot.
#[derive(Clone, Debug, Default)]
pub struct RuleFields {
    pub(crate) name: Field,
    pub pattern: Field,
    pub is_literal: bool,
    pub skip: bool,
    pub ignore_case: Option<bool>,
    pub(crate) followed_by: Option<Field>,
    pub(crate) not_followed_by: Option<Field>,
    pub(crate) except: Option<Field>,
    /// `None` is the initial mode alone.
    pub modes: Option<Vec<Field>>,
    /// More than one is an error, which building reports.
    pub changes: Vec<ModeChange<Field>>,
    pub more: bool,
    pub allow_empty: bool,
    /// The line and bytes of the rule in its spec.
    pub origin: Option<(usize, Range<usize>)>,
    pub action: Option<Arc<str>>,
}

impl RuleFields {
    /// The name of the rule's kind.
    pub fn name(&self) -> &str {
        &self.name.value
    }

    /// The line on which the rule stands in its spec, from 1.
    pub fn line(&self) -> Option<usize> {
        self.origin.as_ref().map(|(line, _)| *line)
    }

    /// The fields that hold a regular expression.
    pub fn patterns(&self) -> impl Iterator<Item = &Field> {
        let context = [&self.followed_by, &self.not_followed_by, &self.except];
        (!self.is_literal).then_some(&self.pattern).into_iter().chain(context.into_iter().flatten())
    }
}

/// What a match does to the mode; `M` names a mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeChange<M> {
    Begin(M),
    Push(M),
    Pop,
}

impl Rule {
    /// A rule for a regular expression, in the syntax of the `regex` crate.
    pub fn regex(name: impl Into<String>, pattern: impl Into<String>) -> Self {
        let (name, pattern) = (Field::new(name), Field::new(pattern));
        Rule(RuleFields { name, pattern, ..RuleFields::default() })
    }

    /// A rule for exactly `text`.
    pub fn literal(name: impl Into<String>, text: impl Into<String>) -> Self {
        Rule(RuleFields { is_literal: true, ..Rule::regex(name, text).0 })
    }

    /// Leaves the rule's matches out of the token stream.
    pub fn skip(self) -> Self {
        Rule(RuleFields { skip: true, ..self.0 })
    }

    /// Overrides [`Builder::ignore_case`](struct.Builder.html#method.ignore_case) for this rule.
    pub fn ignore_case(self, ignore_case: bool) -> Self {
        Rule(RuleFields { ignore_case: Some(ignore_case), ..self.0 })
    }

    /// Requires `pattern` after the token, as Lex's `r/s`. That text counts toward the longest
    /// match, and is then scanned again. Of several splits the token takes the longest.
    pub fn followed_by(self, pattern: impl Into<String>) -> Self {
        Rule(RuleFields { followed_by: Some(Field::new(pattern)), ..self.0 })
    }

    /// Forbids a character of `class` right after the token. The end of the input is allowed.
    pub fn not_followed_by(self, class: impl Into<String>) -> Self {
        Rule(RuleFields { not_followed_by: Some(Field::new(class)), ..self.0 })
    }

    /// Takes the strings of `pattern` out of what the rule matches.
    pub fn except(self, pattern: impl Into<String>) -> Self {
        Rule(RuleFields { except: Some(Field::new(pattern)), ..self.0 })
    }

    /// Sets the modes in which the rule is live: by default `"INITIAL"`; `"*"` is every mode.
    pub fn modes(self, modes: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Rule(RuleFields { modes: Some(modes.into_iter().map(Field::new).collect()), ..self.0 })
    }

    /// After a match, replaces the mode.
    pub fn begin(self, mode: impl Into<String>) -> Self {
        self.change(ModeChange::Begin(Field::new(mode)))
    }

    /// After a match, saves the mode and enters another.
    pub fn push(self, mode: impl Into<String>) -> Self {
        self.change(ModeChange::Push(Field::new(mode)))
    }

    /// After a match, returns to the saved mode. With none saved, the mode stays.
    pub fn pop(self) -> Self {
        self.change(ModeChange::Pop)
    }

    /// Joins the text to the front of the next match, whose rule decides kind and skipping, as
    /// Lex's `yymore`.
    pub fn more(self) -> Self {
        Rule(RuleFields { more: true, ..self.0 })
    }

    /// Lets a rule with [`followed_by`](Self::followed_by) match with no text of its own, so that it
    /// can change the mode. That is never a token. If the mode stays, one character is unmatched.
    pub fn allow_empty(self) -> Self {
        Rule(RuleFields { allow_empty: true, ..self.0 })
    }

    /// The name of the rule's kind.
    pub fn name(&self) -> &str {
        self.0.name()
    }

    /// The line on which the rule stands in its spec, from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.line()
    }

    /// The C code of a rule from a flex file. For a `|` action, that of the rule which it leads to.
    ///
    /// ```
    /// let source = "%%\n[0-9]+  { total += atoi(yytext); }\n";
    /// let lexer = lexlift::Builder::from_flex(source, Default::default())?.build()?;
    /// assert_eq!(lexer.rules()[0].action(), Some("{ total += atoi(yytext); }"));
    /// # Ok::<(), lexlift::Error>(())
    /// ```
    pub fn action(&self) -> Option<&str> {
        self.0.action.as_deref()
    }

    fn change(mut self, change: ModeChange<Field>) -> Self {
        self.0.changes.push(change);
        self
    }
}
