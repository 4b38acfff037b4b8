//! One token rule.

use crate::source::Field;
use lexlift_automata::ModeChange;
use std::{ops::Range, sync::Arc};

/// The name of the mode in which scanning begins.
pub const INITIAL: &str = "INITIAL";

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
pub struct Rule {
    pub(crate) fields: RuleFields,
}

/// The contents of a [`Rule`]. They are a separate type so that the other crates can read them and
/// users cannot.
#[derive(Clone, Debug, Default)]
pub struct RuleFields {
    pub(crate) name: Field,
    /// The regular expression, or the text of a literal.
    pub pattern: Field,
    /// Whether `pattern` is plain text rather than a regular expression.
    pub is_literal: bool,
    /// See [`Rule::skip`].
    pub skip: bool,
    /// See [`Rule::ignore_case`]. `None` takes the spec's setting.
    pub ignore_case: Option<bool>,
    pub(crate) followed_by: Option<Field>,
    pub(crate) not_followed_by: Option<Field>,
    pub(crate) except: Option<Field>,
    /// See [`Rule::until`].
    pub until: Option<Field>,
    /// See [`Rule::at_end`]. The pattern is then an empty literal.
    pub at_end: bool,
    /// The modes in which the rule is live. `None` means `INITIAL` only.
    pub modes: Option<Vec<Field>>,
    /// The mode changes. Building refuses all but one, or a `pop` and one other.
    pub changes: Vec<ModeChange<Field>>,
    /// See [`Rule::more`].
    pub more: bool,
    /// See [`Rule::allow_empty`].
    pub allow_empty: bool,
    /// The line and span of the rule in its spec.
    pub origin: Option<(usize, Range<usize>)>,
    /// The C code, if the rule is from a flex file.
    pub action: Option<Arc<str>>,
}

impl RuleFields {
    pub(crate) fn into_rule(self) -> Rule {
        Rule { fields: self }
    }

    /// Returns the name of the rule's kind.
    pub fn name(&self) -> &str {
        &self.name.value
    }

    /// Returns the line of the rule in its spec, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.origin.as_ref().map(|(line, _)| *line)
    }

    /// Returns the mode that the rule enters by `begin` or `push`.
    pub fn target(&self) -> Option<&Field> {
        self.changes.iter().find_map(|change| match change {
            ModeChange::Begin(mode) | ModeChange::Push(mode) => Some(mode),
            ModeChange::Pop => None,
        })
    }

    /// Returns the fields that hold a regular expression.
    pub fn patterns(&self) -> impl Iterator<Item = &Field> {
        let context = [&self.followed_by, &self.not_followed_by, &self.except, &self.until];
        (!self.is_literal).then_some(&self.pattern).into_iter().chain(context.into_iter().flatten())
    }
}

impl Rule {
    /// Returns a rule that matches a regular expression, in the syntax of the `regex` crate.
    pub fn regex(name: impl Into<String>, pattern: impl Into<String>) -> Self {
        let (name, pattern) = (Field::new(name), Field::new(pattern));
        RuleFields { name, pattern, ..RuleFields::default() }.into_rule()
    }

    /// Returns a rule for exactly `text`.
    pub fn literal(name: impl Into<String>, text: impl Into<String>) -> Self {
        RuleFields { is_literal: true, ..Rule::regex(name, text).fields }.into_rule()
    }

    /// Returns a rule for the end of the input. The earliest one that is live there gives one token: of
    /// the text that [`more`](Self::more) has left pending, or else of no width.
    pub fn at_end(name: impl Into<String>) -> Self {
        RuleFields { at_end: true, ..Rule::literal(name, "").fields }.into_rule()
    }

    /// Leaves the rule's matches out of the token stream.
    pub fn skip(self) -> Self {
        RuleFields { skip: true, ..self.fields }.into_rule()
    }

    /// Overrides [`Builder::ignore_case`](struct.Builder.html#method.ignore_case) for this rule.
    pub fn ignore_case(self, ignore_case: bool) -> Self {
        RuleFields { ignore_case: Some(ignore_case), ..self.fields }.into_rule()
    }

    /// Requires `pattern` after the token: trailing context, as Lex's `r/s`. That text counts
    /// toward the longest match, and is then scanned again. If the match can be split in several
    /// ways, the token is the longest.
    pub fn followed_by(self, pattern: impl Into<String>) -> Self {
        RuleFields { followed_by: Some(Field::new(pattern)), ..self.fields }.into_rule()
    }

    /// Forbids `pattern` right after the token, as `(?!pattern)` does.
    pub fn not_followed_by(self, pattern: impl Into<String>) -> Self {
        RuleFields { not_followed_by: Some(Field::new(pattern)), ..self.fields }.into_rule()
    }

    /// Extends the token through the first match of `closer`: literal text, assertions, and `\k<name>`
    /// for the text of a capture. The rule competes by its own pattern. If no closer follows, the rest of
    /// the input is unmatched, opener included.
    ///
    /// ```
    /// use lexlift::{Lexer, Rule};
    ///
    /// let long = Rule::regex("LONG", r"\[(?<level>=*)\[").until(r"\]\k<level>\]");
    /// let lexer = Lexer::builder().rule(long).build()?;
    /// assert_eq!(lexer.tokens("[=[ ]] ]=][[]]").next().unwrap().text(), "[=[ ]] ]=]");
    /// # Ok::<(), lexlift::Error>(())
    /// ```
    pub fn until(self, closer: impl Into<String>) -> Self {
        RuleFields { until: Some(Field::new(closer)), ..self.fields }.into_rule()
    }

    /// Removes the strings of `pattern` from what the rule matches.
    pub fn except(self, pattern: impl Into<String>) -> Self {
        RuleFields { except: Some(Field::new(pattern)), ..self.fields }.into_rule()
    }

    /// Sets the modes in which the rule is live: by default `"INITIAL"`; `"*"` is every mode.
    pub fn modes(self, modes: impl IntoIterator<Item = impl Into<String>>) -> Self {
        RuleFields { modes: Some(modes.into_iter().map(Field::new).collect()), ..self.fields }
            .into_rule()
    }

    /// Replaces the mode after a match.
    pub fn begin(self, mode: impl Into<String>) -> Self {
        self.change(ModeChange::Begin(Field::new(mode)))
    }

    /// Saves the mode and enters another after a match.
    pub fn push(self, mode: impl Into<String>) -> Self {
        self.change(ModeChange::Push(Field::new(mode)))
    }

    /// Returns to the saved mode after a match. With none saved, the mode stays. Beside
    /// [`begin`](Self::begin) or [`push`](Self::push), this comes first.
    pub fn pop(self) -> Self {
        self.change(ModeChange::Pop)
    }

    /// Joins the text to the front of the next match, as Lex's `yymore`. The rule of that match
    /// decides the kind, and whether the text is skipped.
    pub fn more(self) -> Self {
        RuleFields { more: true, ..self.fields }.into_rule()
    }

    /// Lets the rule match with no text of its own, so that it can change the mode. Such a match is never
    /// a token. It counts only where no rule has a longer one, and not at the end of the input. If it
    /// leads to no new mode, the next character is unmatched.
    pub fn allow_empty(self) -> Self {
        RuleFields { allow_empty: true, ..self.fields }.into_rule()
    }

    /// Returns the name of the rule's kind.
    pub fn name(&self) -> &str {
        self.fields.name()
    }

    /// Returns the line of the rule in its spec, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.fields.line()
    }

    /// Returns the C code of a rule from a flex file. For a `|` action, that is the code of the
    /// rule whose action it shares.
    ///
    /// ```
    /// let source = "%%\n[0-9]+  { total += atoi(yytext); }\n";
    /// let lexer = lexlift::Builder::from_flex(source, Default::default())?.build()?;
    /// assert_eq!(lexer.rules()[0].action(), Some("{ total += atoi(yytext); }"));
    /// # Ok::<(), lexlift::Error>(())
    /// ```
    pub fn action(&self) -> Option<&str> {
        self.fields.action.as_deref()
    }

    fn change(mut self, change: ModeChange<Field>) -> Self {
        self.fields.changes.push(change);
        self
    }
}
