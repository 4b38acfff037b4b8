//! What a flex file holds besides rules: warnings, and actions for the end of the input.

use crate::source::Field;
use std::{fmt, sync::Arc};

/// What a flex file holds besides its rules.
#[derive(Debug, Default)]
pub struct FlexExtras {
    /// The part that users see.
    pub report: Report,
    /// The names of the definitions that no rule uses. The spec omits those definitions.
    pub unused_definitions: Vec<Field>,
    /// The indices of the rules whose action may `REJECT`, which passes the text to a later rule.
    pub rejecting_rules: Vec<usize>,
    /// Whether some C code of the file changes the mode in a way that no rule records.
    pub hides_mode_changes: bool,
}

/// What loading a flex file could not turn into rules.
///
/// ```
/// let source = "%%\n[a-z]+=  { yyless(yyleng - 1); return KEY; }\n<<EOF>>  finish();\n";
/// let builder = lexlift::Builder::from_flex(source, Default::default())?;
/// let report = builder.flex_report().unwrap();
/// let warning = &report.warnings()[0];
/// assert_eq!((warning.line(), warning.rule()), (2, Some(0)));
/// assert!(warning.message().contains("yyless"));
/// assert_eq!(report.end_rules()[0].action(), "finish();");
/// # Ok::<(), lexlift::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Report {
    pub(crate) warnings: Vec<Warning>,
    pub(crate) end_rules: Vec<EndRule>,
}

impl Report {
    /// Returns the warnings about C code that controls flex's scanner and has no effect here, in
    /// order of line.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Returns the `<<EOF>>` rules, in order.
    pub fn end_rules(&self) -> &[EndRule] {
        &self.end_rules
    }
}

/// C code that controls flex's scanner in a way that cannot be translated with certainty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    pub(crate) line: usize,
    pub(crate) rule: Option<usize>,
    pub(crate) message: String,
}

impl Warning {
    /// Returns the line of the rule, or else of the code, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// Returns the index in [`Lexer::rules`](../struct.Lexer.html#method.rules) of the rule whose
    /// action holds the code.
    pub fn rule(&self) -> Option<usize> {
        self.rule
    }

    /// Returns the cause, without the line.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.message)
    }
}

/// An `<<EOF>>` rule. It yields no token unless a closure replaces its action.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EndRule {
    pub(crate) line: usize,
    pub(crate) modes: Vec<String>,
    pub(crate) action: Arc<str>,
}

impl EndRule {
    /// Returns the line of the rule, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// Returns the names of the start conditions in which flex would run it.
    pub fn modes(&self) -> impl ExactSizeIterator<Item = &str> {
        self.modes.iter().map(String::as_str)
    }

    /// Returns the C code of the action.
    pub fn action(&self) -> &str {
        &self.action
    }
}
