//! One warning or note.

use lexlift_grammar::source::Source;
use std::{fmt, ops::Range, sync::Arc};

/// What a [`Finding`] is about. It displays as its name in the command's output, such as
/// `never-wins`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Code {
    /// A rule never yields a token. The example is one of its strings, which another rule wins.
    NeverWins,
    /// A rule can match the empty string, which is never a token.
    MatchesEmpty,
    /// No rule enters a mode. The example is a string of a rule that is live in it.
    UnenteredMode,
    /// No rule uses a definition.
    UnusedDefinition,
    /// A pattern in TOML or JSON has `\b` in double quotes: a backspace, not a word boundary.
    Backspace,
    /// The search exceeded the work limit or left something out, so findings may be missing.
    Incomplete,
    /// A rule can fail after any number of characters. The scanner then backtracks over them.
    UnboundedBackup,
    /// No rule matches at the start of the example.
    UnmatchedInput,
    /// Earlier rules match some strings of a rule, and so win them.
    Overlap,
    /// A rule can fail after a bounded number of characters. The scanner then backtracks over them.
    Backup,
    /// A class does not hold what it seems to, as in `[*+-=]` or `[{letter}]`.
    SuspectClass,
    /// A pattern has syntax that means something else in other tools, as in `a{1,3}+` or `\<`.
    ForeignSyntax,
    /// A lazy repeat changes what the rest of its rule matches.
    LazyRepeat,
    /// TOML or JSON turns an escape in double quotes into an operator, or into two bytes.
    StringEscape,
    /// A literal looks like a regular expression.
    RegexAsLiteral,
    /// A rule makes the DFA too large to build whole, so most of it is built while scanning.
    LargeDfa,
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Code::NeverWins => "never-wins",
            Code::MatchesEmpty => "matches-empty",
            Code::UnenteredMode => "unentered-mode",
            Code::UnusedDefinition => "unused-definition",
            Code::Backspace => "backspace",
            Code::Incomplete => "incomplete",
            Code::UnboundedBackup => "unbounded-backup",
            Code::UnmatchedInput => "unmatched-input",
            Code::Overlap => "overlap",
            Code::Backup => "backup",
            Code::SuspectClass => "suspect-class",
            Code::ForeignSyntax => "foreign-syntax",
            Code::LazyRepeat => "lazy-repeat",
            Code::StringEscape => "string-escape",
            Code::RegexAsLiteral => "regex-as-literal",
            Code::LargeDfa => "large-dfa",
        })
    }
}

/// A warning or a note in a [`Report`](super::Report).
#[derive(Clone)]
pub struct Finding {
    pub(super) code: Code,
    pub(super) is_warning: bool,
    pub(super) message: String,
    pub(super) rule: Option<(usize, String)>,
    pub(super) rivals: Vec<usize>,
    pub(super) example: Option<Example>,
    pub(super) line: Option<usize>,
    pub(super) spec: Option<(Arc<Source>, Range<usize>)>,
}

impl Finding {
    /// Returns what the finding is about.
    pub fn code(&self) -> Code {
        self.code
    }

    /// Returns one line of description, with names and the example escaped.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Returns the index in [`Report::rules`](crate::analysis::Report::rules) of the rule
    /// concerned. For a finding about a mode, that is a rule which is live in it.
    pub fn rule(&self) -> Option<usize> {
        self.rule.as_ref().map(|(index, _)| *index)
    }

    /// Returns the name of that rule.
    pub fn rule_name(&self) -> Option<&str> {
        self.rule.as_ref().map(|(_, name)| name.as_str())
    }

    /// Returns the indices of the rules that win instead. The first wins the example.
    pub fn rivals(&self) -> &[usize] {
        &self.rivals
    }

    /// Returns an input that shows the problem.
    pub fn example(&self) -> Option<&Example> {
        self.example.as_ref()
    }

    /// Returns the line of the spec, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// Returns the text of the spec, and the span of the rule, mode or definition in it.
    pub fn spec(&self) -> Option<(&str, Range<usize>)> {
        self.spec.as_ref().map(|(source, span)| (source.text.as_str(), span.clone()))
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.line.iter().try_for_each(|line| write!(f, "line {line}: "))?;
        f.write_str(&self.message)
    }
}

impl fmt::Debug for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{}] {self}", self.code)
    }
}

/// A whole input, and the part of it that a [`Finding`] is about. There is text around that part
/// only where assertions need it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Example {
    pub(super) mode: String,
    pub(super) input: Vec<u8>,
    pub(super) span: Range<usize>,
}

impl Example {
    /// Returns the name of the mode at the start of the part.
    pub fn mode(&self) -> &str {
        &self.mode
    }

    /// Returns the whole input.
    pub fn input(&self) -> &[u8] {
        &self.input
    }

    /// Returns the span of the part in the input.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// Returns the part. For a rule with `followed_by`, it includes the trailing context.
    pub fn text(&self) -> &[u8] {
        &self.input[self.span()]
    }
}
