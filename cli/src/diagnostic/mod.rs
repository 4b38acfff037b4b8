//! Errors, warnings and notes on standard error. All text in a diagnostic is escaped.

mod excerpt;

use crate::{escape, limits};
use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use anstream::adapter::strip_str;
pub use excerpt::Excerpt;
use lexlift::Limit;
use std::{io::Write, ops::Range, path::Path};

#[must_use]
pub struct Diagnostic {
    level: Level<'static>,
    message: String,
    code: Option<String>,
    path: Option<String>,
    line: Option<usize>,
    column: Option<usize>,
    excerpt: Option<Excerpt>,
    label: Option<String>,
    footers: Vec<(Level<'static>, String)>,
}

impl Diagnostic {
    pub fn error(message: impl Into<String>) -> Self {
        Self::new(Level::ERROR, &message.into())
    }

    pub fn warning(message: impl Into<String>) -> Self {
        Self::new(Level::WARNING, &message.into())
    }

    pub fn note(message: impl Into<String>) -> Self {
        Self::new(Level::NOTE, &message.into())
    }

    fn new(level: Level<'static>, message: &str) -> Self {
        Diagnostic {
            level,
            message: escape::message(message),
            code: None,
            path: None,
            line: None,
            column: None,
            excerpt: None,
            label: None,
            footers: Vec::new(),
        }
    }

    /// Sets the code, which is shown as in `warning[code]`.
    pub fn code(self, code: &str) -> Self {
        Diagnostic { code: Some(escape::message(code)), ..self }
    }

    pub fn in_file(self, path: &Path) -> Self {
        Diagnostic { path: Some(escape::path(path)), ..self }
    }

    /// Sets the line number, without showing the line.
    pub fn on_line(self, line: usize) -> Self {
        Diagnostic { line: Some(line), ..self }
    }

    /// Shows the line of `text` on which `span` starts, with carets under the span.
    pub fn at(self, text: &str, span: Range<usize>) -> Self {
        let start = text.floor_char_boundary(span.start);
        let end = text.ceil_char_boundary(span.end).max(start);
        let line_start = text[..start].rfind('\n').map_or(0, |newline| newline + 1);
        let line = 1 + memchr::memchr_iter(b'\n', &text.as_bytes()[..start]).count();
        let column = 1 + text[line_start..start].chars().count();
        self.with_excerpt(Excerpt::new(text.as_bytes(), start..end), line, column)
    }

    /// Shows `excerpt`, whose highlight starts at `line` and `column` of the file.
    pub fn with_excerpt(self, excerpt: Excerpt, line: usize, column: usize) -> Self {
        Diagnostic { excerpt: Some(excerpt), column: Some(column), ..self.on_line(line) }
    }

    /// Sets the text beside the carets.
    pub fn label(self, label: impl Into<String>) -> Self {
        Diagnostic { label: Some(escape::message(label.into())), ..self }
    }

    pub fn with_note(mut self, note: impl Into<String>) -> Self {
        self.footers.push((Level::NOTE, escape::message(note.into())));
        self
    }

    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.footers.push((Level::HELP, escape::message(help.into())));
        self
    }

    /// Adds help on changing `limit`, if a limit was exceeded.
    pub fn with_limit(self, limit: Option<Limit>) -> Self {
        limit.and_then(limits::help).into_iter().fold(self, Self::with_help)
    }

    pub fn print(&self) {
        let rendered = Renderer::styled().term_width(Excerpt::RENDER_WIDTH).render(&[self.group()]);
        // `group` passes the origin apart from the snippet, since an excerpt's columns are not the
        // file's. The renderer then prints `:::` for the snippet's own, empty origin. Drop that
        // line.
        let is_empty_origin = |line: &str| strip_str(line).to_string().trim() == ":::";
        let text: String = rendered
            .lines()
            .filter(|line| !is_empty_origin(line))
            .flat_map(|line| [line, "\n"])
            .collect();
        // There is nowhere to report that standard error is closed.
        _ = anstream::stderr().write_all(text.as_bytes());
    }

    fn group(&self) -> Group<'_> {
        let title = self.level.clone().primary_title(&self.message);
        let title = self.code.iter().fold(title, |title, code| title.id(code));
        let origin = self.path.as_ref().map(|path| {
            let origin = self.line.into_iter().fold(Origin::path(path), Origin::line);
            self.column.into_iter().fold(origin, Origin::char_column)
        });
        let snippet = self.excerpt.as_ref().map(|excerpt| {
            let carets = AnnotationKind::Primary.span(excerpt.highlight.clone());
            Snippet::source(&excerpt.text)
                .line_start(self.line.unwrap_or(1))
                .annotation(carets.label(self.label.as_deref()))
        });
        let footers = self.footers.iter().map(|(level, text)| level.clone().message(text));
        Group::with_title(title).elements(origin).elements(snippet).elements(footers)
    }
}

impl From<&lexlift::Error> for Diagnostic {
    fn from(error: &lexlift::Error) -> Self {
        let diagnostic = Diagnostic::error(match error.rule_name() {
            Some(rule) => format!("rule `{rule}`: {}", error.message()),
            None => error.message().to_owned(),
        });
        let diagnostic = error.path().into_iter().fold(diagnostic, Diagnostic::in_file);
        let diagnostic = match error.spec().or(error.pattern()) {
            Some((text, span)) => diagnostic.at(text, span),
            None => diagnostic,
        };
        diagnostic.with_limit(error.limit())
    }
}

/// Returns a number with its noun, as in "1 rule" and "2 rules".
pub fn plural(number: u64, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
