//! The error for rules that cannot be loaded or built.

use crate::limits::Limit;
use crate::source::{Field, Lines, Source};
use std::{fmt, io, ops::Range, panic::AssertUnwindSafe, path::Path, sync::Arc};

/// An error in loading or building rules.
///
/// ```
/// let error = lexlift::Lexer::builder().regex("NAME", "[a-z").build().unwrap_err();
/// assert_eq!((error.rule(), error.rule_name()), (Some(0), Some("NAME")));
/// assert_eq!(error.pattern(), Some(("[a-z", 0..1)));
/// ```
#[derive(Clone)]
pub struct Error(Box<Details>);

#[derive(Clone, Default)]
struct Details {
    message: String,
    rule: Option<usize>,
    rule_name: Option<String>,
    /// The pattern at fault, and the span within it.
    pattern: Option<(String, Range<usize>)>,
    source: Option<Arc<Source>>,
    /// The span at fault in `source`.
    span: Option<Range<usize>>,
    limit: Option<Limit>,
    /// Why the spec could not be read. It is from the system and never changes, so no panic can
    /// leave it broken.
    cause: Option<Arc<AssertUnwindSafe<io::Error>>>,
}

impl Error {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Error(Box::new(Details { message: message.into(), ..Details::default() }))
    }

    pub(crate) fn in_rule(mut self, index: Option<usize>, name: Option<&str>) -> Self {
        (self.0.rule, self.0.rule_name) = (index, name.map(str::to_owned));
        self
    }

    pub(crate) fn caused_by(mut self, cause: io::Error) -> Self {
        self.0.cause = Some(Arc::new(AssertUnwindSafe(cause)));
        self
    }

    pub(crate) fn with_limit(mut self, limit: Option<Limit>) -> Self {
        self.0.limit = limit;
        self
    }

    pub(crate) fn in_source(mut self, source: Option<&Arc<Source>>) -> Self {
        self.0.source = source.cloned();
        self
    }

    /// Records the path of the spec file, unless the error already has a source.
    pub(crate) fn in_file(mut self, path: &Path) -> Self {
        let source = || Arc::new(Source { path: Some(path.to_owned()), text: String::new() });
        self.0.source.get_or_insert_with(source);
        self
    }

    /// Sets the span in the spec, unless it is set. The innermost caller knows the narrowest span,
    /// so the first one wins.
    pub(crate) fn at(mut self, span: Option<Range<usize>>) -> Self {
        self.0.span = self.0.span.or(span);
        self
    }

    /// Records that `pattern_span` of the pattern in `field` is at fault, and maps it to a span in
    /// `source`.
    pub(crate) fn in_pattern(
        mut self,
        field: &Field,
        pattern_span: Range<usize>,
        source: Option<&Source>,
    ) -> Self {
        let span = source.and_then(|source| field.span_of(pattern_span.clone(), source));
        self.0.pattern = Some((field.value.clone(), pattern_span));
        self.at(span)
    }

    /// Returns the cause, without the file, line or rule.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Returns the index of the rule at fault, counted from 0 in the order in which the rules were
    /// written or added. Unlike a name, it tells rules of one kind apart.
    ///
    /// The `<<EOF>>` rules of a flex file do not count. A fault in the syntax of a file has a
    /// [`line`](Self::line) but no rule.
    pub fn rule(&self) -> Option<usize> {
        self.0.rule
    }

    /// Returns the name of the rule at fault.
    pub fn rule_name(&self) -> Option<&str> {
        self.0.rule_name.as_deref()
    }

    /// Returns the pattern or definition at fault, and the span within it.
    pub fn pattern(&self) -> Option<(&str, Range<usize>)> {
        self.0.pattern.as_ref().map(|(text, pattern_span)| (text.as_str(), pattern_span.clone()))
    }

    /// Returns the path of the spec file.
    pub fn path(&self) -> Option<&Path> {
        self.0.source.as_ref()?.path.as_deref()
    }

    /// Returns the text of the spec, and the span at fault in it.
    pub fn spec(&self) -> Option<(&str, Range<usize>)> {
        Some((&self.0.source.as_ref()?.text, self.0.span.clone()?))
    }

    /// Returns the line of the spec, counted from 1.
    ///
    /// ```
    /// let spec = "rules = [\n  { name = 'NUMBER', regex = '[9-0]' },\n]";
    /// let error = lexlift::Builder::from_toml(spec)?.build().unwrap_err();
    /// assert_eq!(error.line(), Some(2));
    /// assert_eq!(error.spec().map(|(text, bytes)| &text[bytes]), Some("9-0"));
    /// # Ok::<(), lexlift::Error>(())
    /// ```
    pub fn line(&self) -> Option<usize> {
        let (text, span) = self.spec()?;
        Some(Lines::new(text).of(span.start))
    }

    /// Returns the limit that was exceeded.
    pub fn limit(&self) -> Option<Limit> {
        self.0.limit
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.path(), self.line()) {
            (Some(path), Some(line)) => write!(f, "{}:{line}: ", path.display())?,
            (Some(path), None) => write!(f, "{}: ", path.display())?,
            (None, Some(line)) => write!(f, "line {line}: ")?,
            (None, None) => {}
        }
        if let Some(rule) = self.rule_name() {
            write!(f, "rule {}: ", Quoted(rule))?;
        }
        f.write_str(self.message())?;
        if let Some((pattern, pattern_span)) = self.pattern() {
            let character =
                1 + pattern.char_indices().take_while(|&(at, _)| at < pattern_span.start).count();
            write!(f, ", at character {character} of {}", Quoted(pattern))?;
        }
        Ok(())
    }
}

/// Omits the text of the spec, which `unwrap` would otherwise print in full.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Error").field(&format_args!("{self}")).finish()
    }
}

impl std::error::Error for Error {
    /// Returns the [`io::Error`], if a spec file could not be read.
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(&self.0.cause.as_ref()?.0)
    }
}

/// Returns an error that has only a message.
pub fn new(message: impl Into<String>) -> Error {
    Error::new(message)
}

/// Returns an error that names the limit which was exceeded.
pub fn over_limit(message: impl Into<String>, limit: Limit) -> Error {
    Error::new(message).with_limit(Some(limit))
}

/// Returns an error that names a rule but has no span. Unmatched text has a name and no `index`.
pub fn in_rule(message: impl Into<String>, index: Option<usize>, name: &str) -> Error {
    Error::new(message).in_rule(index, Some(name))
}

/// Displays a user's text in a message: in backquotes, on one line, and truncated if it is long.
pub struct Quoted<'t>(pub &'t str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MAX_CHARACTERS: usize = 60;
        let mut characters = self.0.chars();
        f.write_str("`")?;
        for c in characters.by_ref().take(MAX_CHARACTERS) {
            if is_unprintable(c) { write!(f, "{}", c.escape_debug())? } else { write!(f, "{c}")? }
        }
        f.write_str(if characters.next().is_some() { "`..." } else { "`" })
    }
}

/// Returns whether `c` could control a terminal, break a line or reorder the text around it.
pub(crate) fn is_unprintable(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{feff}')
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}
