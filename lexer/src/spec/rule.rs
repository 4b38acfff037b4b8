//! One token rule.

use super::Field;
use std::{ops::Range, sync::Arc};

/// A token rule with all its options, for [`Builder::rule`](crate::Builder::rule).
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
pub struct Rule {
    pub(crate) name: Field,
    pub(crate) pattern: Field,
    pub(crate) is_literal: bool,
    pub(crate) skip: bool,
    pub(crate) ignore_case: Option<bool>,
    pub(crate) followed_by: Option<Field>,
    pub(crate) not_followed_by: Option<Field>,
    pub(crate) except: Option<Field>,
    /// `None` is the initial mode alone.
    pub(crate) modes: Option<Vec<Field>>,
    /// More than one is an error, which building reports.
    pub(crate) changes: Vec<ModeChange<Field>>,
    pub(crate) more: bool,
    pub(crate) allow_empty: bool,
    /// The line and bytes of the rule in its spec.
    pub(crate) origin: Option<(usize, Range<usize>)>,
    pub(crate) action: Option<Arc<str>>,
}

/// What a match does to the mode; `M` names a mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ModeChange<M> {
    Begin(M),
    Push(M),
    Pop,
}

impl Rule {
    /// A rule for a regular expression, in the syntax of the `regex` crate.
    pub fn regex(name: impl Into<String>, pattern: impl Into<String>) -> Self {
        Rule {
            name: Field::new(name),
            pattern: Field::new(pattern),
            is_literal: false,
            skip: false,
            ignore_case: None,
            followed_by: None,
            not_followed_by: None,
            except: None,
            modes: None,
            changes: Vec::new(),
            more: false,
            allow_empty: false,
            origin: None,
            action: None,
        }
    }

    /// A rule for exactly `text`.
    pub fn literal(name: impl Into<String>, text: impl Into<String>) -> Self {
        Rule { is_literal: true, ..Rule::regex(name, text) }
    }

    /// Leaves the rule's matches out of the token stream.
    pub fn skip(self) -> Self {
        Rule { skip: true, ..self }
    }

    /// Overrides [`Builder::ignore_case`](crate::Builder::ignore_case) for this rule.
    pub fn ignore_case(self, ignore_case: bool) -> Self {
        Rule { ignore_case: Some(ignore_case), ..self }
    }

    /// Requires `pattern` after the token, as Lex's `r/s`. That text counts toward the longest
    /// match, and is then scanned again. Of several splits the token takes the longest.
    pub fn followed_by(self, pattern: impl Into<String>) -> Self {
        Rule { followed_by: Some(Field::new(pattern)), ..self }
    }

    /// Forbids a character of `class` right after the token. The end of the input is allowed.
    pub fn not_followed_by(self, class: impl Into<String>) -> Self {
        Rule { not_followed_by: Some(Field::new(class)), ..self }
    }

    /// Takes the strings of `pattern` out of what the rule matches.
    pub fn except(self, pattern: impl Into<String>) -> Self {
        Rule { except: Some(Field::new(pattern)), ..self }
    }

    /// Sets the modes in which the rule is live: by default `"INITIAL"`; `"*"` is every mode.
    pub fn modes(self, modes: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Rule { modes: Some(modes.into_iter().map(Field::new).collect()), ..self }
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
        Rule { more: true, ..self }
    }

    /// Lets a rule with [`followed_by`](Self::followed_by) match with no text of its own, so that it
    /// can change the mode. That is never a token. If the mode stays, one character is unmatched.
    pub fn allow_empty(self) -> Self {
        Rule { allow_empty: true, ..self }
    }

    /// The name of the rule's kind.
    pub fn name(&self) -> &str {
        &self.name.value
    }

    /// The fields that hold a regular expression.
    pub(crate) fn patterns(&self) -> impl Iterator<Item = &Field> {
        let context = [&self.followed_by, &self.not_followed_by, &self.except];
        (!self.is_literal).then_some(&self.pattern).into_iter().chain(context.into_iter().flatten())
    }

    /// The line on which the rule stands in its spec, from 1.
    pub fn line(&self) -> Option<usize> {
        self.origin.as_ref().map(|(line, _)| *line)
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
        self.action.as_deref()
    }

    fn change(mut self, change: ModeChange<Field>) -> Self {
        self.changes.push(change);
        self
    }
}
