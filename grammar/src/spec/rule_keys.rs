//! Reads the keys of a rule back.

use super::rule::{INITIAL, Rule};
use crate::source::Field;
use lexlift_automata::ModeChange;

/// # Reading a rule back
///
/// What a method above sets, the method of the same name with `get_` returns. Patterns are as they were
/// written, with `{name}` not expanded. Those of a flex file are translated to the syntax of `regex`.
///
/// ```
/// let spec = "rules = [{ name = 'OPEN', literal = '(', skip = true, push = 'INITIAL' }]";
/// let lexer = lexlift::Builder::from_toml(spec)?.build()?;
/// let rule = &lexer.rules()[0];
/// assert_eq!((rule.pattern(), rule.is_literal(), rule.get_skip()), ("(", true, true));
/// assert_eq!((rule.get_push(), rule.get_begin()), (Some("INITIAL"), None));
/// assert!(rule.get_modes().eq(["INITIAL"]));
/// # Ok::<(), lexlift::Error>(())
/// ```
impl Rule {
    /// Returns the regular expression, or the text of a literal. It is empty for a rule with
    /// [`at_end`](Self::at_end).
    pub fn pattern(&self) -> &str {
        &self.fields.pattern.value
    }

    /// Returns whether the rule is a [`literal`](Self::literal).
    pub fn is_literal(&self) -> bool {
        self.fields.is_literal && !self.fields.at_end
    }

    /// Returns whether the rule is for the [end of the input](Self::at_end).
    pub fn get_at_end(&self) -> bool {
        self.fields.at_end
    }

    /// Returns whether the rule's matches are [skipped](Self::skip).
    pub fn get_skip(&self) -> bool {
        self.fields.skip
    }

    /// Returns the rule's own [`ignore_case`](Self::ignore_case), or `None` if it takes the spec's.
    pub fn get_ignore_case(&self) -> Option<bool> {
        self.fields.ignore_case
    }

    /// Returns the pattern of [`followed_by`](Self::followed_by).
    pub fn get_followed_by(&self) -> Option<&str> {
        self.fields.followed_by.as_ref().map(value)
    }

    /// Returns the pattern of [`not_followed_by`](Self::not_followed_by).
    pub fn get_not_followed_by(&self) -> Option<&str> {
        self.fields.not_followed_by.as_ref().map(value)
    }

    /// Returns the closer of [`until`](Self::until).
    pub fn get_until(&self) -> Option<&str> {
        self.fields.until.as_ref().map(value)
    }

    /// Returns the pattern of [`except`](Self::except).
    pub fn get_except(&self) -> Option<&str> {
        self.fields.except.as_ref().map(value)
    }

    /// Returns the names of the [`modes`](Self::modes) in which the rule is live: `"INITIAL"` if none
    /// were set. A `"*"` is not expanded.
    pub fn get_modes(&self) -> impl Iterator<Item = &str> {
        let default = self.fields.modes.is_none().then_some(INITIAL);
        self.fields.modes.iter().flatten().map(value).chain(default)
    }

    /// Returns the mode that the rule enters by [`begin`](Self::begin).
    pub fn get_begin(&self) -> Option<&str> {
        self.fields.changes.iter().find_map(|change| match change {
            ModeChange::Begin(mode) => Some(value(mode)),
            _ => None,
        })
    }

    /// Returns the mode that the rule enters by [`push`](Self::push).
    pub fn get_push(&self) -> Option<&str> {
        self.fields.changes.iter().find_map(|change| match change {
            ModeChange::Push(mode) => Some(value(mode)),
            _ => None,
        })
    }

    /// Returns whether the rule has [`pop`](Self::pop).
    pub fn get_pop(&self) -> bool {
        self.fields.changes.iter().any(|change| matches!(change, ModeChange::Pop))
    }

    /// Returns whether the rule has [`more`](Self::more).
    pub fn get_more(&self) -> bool {
        self.fields.more
    }

    /// Returns whether the rule has [`allow_empty`](Self::allow_empty).
    pub fn get_allow_empty(&self) -> bool {
        self.fields.allow_empty
    }
}

fn value(field: &Field) -> &str {
    &field.value
}
