//! The settings that flex takes from its command line.

/// Flex's command-line flags that change matching. An `%option` in the file overrides them.
///
/// ```
/// use lexlift::{Builder, flex};
///
/// let options = flex::Options::new().ignore_case(true);
/// let lexer = Builder::from_flex("%%\nselect  return SELECT;\n", options)?.build()?;
/// assert!(lexer.tokens("SeLeCt").all(|token| lexer.name(token.kind()) == "SELECT"));
/// # Ok::<(), lexlift::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Options {
    pub(super) ignore_case: bool,
    pub(super) lex_compat: bool,
    pub(super) posix_compat: bool,
}

impl Options {
    /// Returns the options of flex with no flags.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets flex's `-i`: ASCII letters match in either case.
    pub fn ignore_case(self, ignore_case: bool) -> Self {
        Options { ignore_case, ..self }
    }

    /// Sets flex's `-l`: as [`posix_compat`](Self::posix_compat), and definitions are expanded
    /// without parentheses.
    pub fn lex_compat(self, lex_compat: bool) -> Self {
        Options { lex_compat, ..self }
    }

    /// Sets flex's `-X`: `ab{2}` means `(ab){2}`, and there is no `(?i:...)`.
    pub fn posix_compat(self, posix_compat: bool) -> Self {
        Options { posix_compat, ..self }
    }

    pub(super) fn has_posix_syntax(&self) -> bool {
        self.lex_compat || self.posix_compat
    }
}
