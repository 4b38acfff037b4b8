//! Parses one pattern with its `{name}` references left in place.
//!
//! Only regex-syntax knows where a class, an escape or a comment ends, so its parser decides what
//! is a reference. Each candidate `{name}` is masked as `}name}`. A `}` is a literal wherever `{`
//! is, and also where `{` would begin a repeat, so the pattern keeps its structure and its offsets.
//! A candidate is a reference if its mask parses as a literal outside all classes.
//!
//! Group names, look-around and `\k<name>` are found and masked in the same way, as plain groups.
//! The parser would reject the last two, and a name that occurs twice.

use super::parser::{self, STEPS_PER_BYTE};
use crate::{Budget, Error};
use regex_syntax::ast::{self, Ast, GroupKind, parse::ParserBuilder};
use std::ops::Range;

/// A pattern's syntax tree, in which each reference is a run of literal characters.
pub(crate) struct Unexpanded {
    pub ast: Ast,
    pub comments: Vec<ast::Comment>,
    /// In order of the text.
    pub candidates: Vec<Candidate>,
}

/// What follows the parenthesis of a look-around.
pub(crate) const LOOK_AROUND_OPERATORS: [&str; 4] = ["?=", "?!", "?<=", "?<!"];
pub(super) const BACKREFERENCE_OPENER: &str = r"\k<";

/// Text that looks like a reference, `{name}`; a group name, `?<name>` or `?P<name>`; an operator of
/// look-around; or `\k<name>`.
#[derive(Clone)]
pub(crate) struct Candidate {
    pub span: Range<usize>,
    /// Whether it has the form `{name}`.
    pub is_braced: bool,
    /// Whether it really is what it looks like, not part of a class, an escape or a comment.
    pub is_confirmed: bool,
    is_backreference: bool,
    is_masked: bool,
    /// Whether a parse error has flipped `is_masked`. That happens at most once, so parsing ends.
    is_corrected: bool,
}

impl Unexpanded {
    /// Parses `text`. The span of an error refers to `text`.
    pub fn parse(text: &str, budget: &mut Budget) -> Result<Unexpanded, Error> {
        let mut candidates = candidates(text);
        // The parser inserts group names into a sorted vector, which takes quadratic time.
        let names = candidates.iter().filter(|each| !each.is_braced && !each.is_masked).count();
        budget.spend(names.saturating_mul(names))?;
        parser::check_bracket_memory(text, budget)?;
        loop {
            // Nesting is checked later, once the definitions are expanded.
            let mut parser = ParserBuilder::new().nest_limit(u32::MAX).build();
            match parser.parse_with_comments(&masked(text, &candidates)) {
                Ok(ast::WithComments { ast, comments }) => {
                    confirm(&ast, &mut candidates);
                    return Ok(Unexpanded { ast, comments, candidates });
                }
                Err(error) if correct_mask(&mut candidates, &error) => {
                    budget.spend(STEPS_PER_BYTE * text.len())?;
                }
                Err(error) => {
                    let (cause, span) = parser::convert_error(&error, text, budget);
                    return Err(cause.at(None, span));
                }
            }
        }
    }

    /// Returns whether `text` could contain a reference or a group that needs a mask.
    pub fn has_candidates(text: &str) -> bool {
        candidates(text).iter().any(|each| each.is_masked || !each.is_braced)
    }

    /// Returns the name or the operator of look-around with which `group` begins, if it has one.
    pub fn opener(&self, group: &ast::Group) -> Option<&Candidate> {
        let start = match &group.kind {
            GroupKind::NonCapturing(flags) => flags.span.start.offset,
            GroupKind::CaptureName { name, .. } => name.span.start.offset,
            GroupKind::CaptureIndex(_) => return None,
        };
        self.confirmed_at(start).filter(|each| !each.is_backreference)
    }

    /// Returns the confirmed candidate that covers `offset`.
    pub fn confirmed_at(&self, offset: usize) -> Option<&Candidate> {
        let index = self.candidates.partition_point(|each| each.span.end <= offset);
        self.candidates.get(index).filter(|each| each.is_confirmed && each.span.start <= offset)
    }

    /// Returns the confirmed candidates, in order.
    pub fn confirmed(&self) -> impl Iterator<Item = &Candidate> {
        self.candidates.iter().filter(|each| each.is_confirmed)
    }
}

impl Candidate {
    /// Returns the name between the braces.
    pub fn name<'t>(&self, text: &'t str) -> &'t str {
        &text[self.span.start + 1..self.span.end - 1]
    }
}

fn candidates(text: &str) -> Vec<Candidate> {
    let candidate = |(start, opener): (usize, &str)| {
        let (before, rest) = text.split_at(start);
        let (is_braced, is_backreference) = (opener == "{", opener == "\\");
        let length = match opener {
            "{" => name_end(rest, "{", "_-", '}')?,
            "?" => group_opener_length(before, rest)?,
            _ => name_end(rest, BACKREFERENCE_OPENER, "_.[]", '>')
                .filter(|_| !ends_in_escape(before))?,
        };
        let is_masked = match is_braced {
            true => !completes_escape(before, &rest[..length]),
            // Inside a class, brackets in the name open and close classes, so they must stay.
            false => is_backreference || !rest[..length].contains(['[', ']']),
        };
        Some(Candidate {
            span: start..start + length,
            is_braced,
            is_backreference,
            is_confirmed: false,
            is_masked,
            is_corrected: false,
        })
    };
    text.match_indices(['{', '?', '\\']).filter_map(candidate).collect()
}

/// Returns the length of the group name or the operator of look-around with which `rest` begins.
fn group_opener_length(before: &str, rest: &str) -> Option<usize> {
    match LOOK_AROUND_OPERATORS.into_iter().find(|operator| rest.starts_with(operator)) {
        Some(operator) => before.trim_end().ends_with('(').then_some(operator.len()),
        None => ["?<", "?P<"].iter().find_map(|open| name_end(rest, open, "_.[]", '>')),
    }
}

/// Returns whether `text` ends in a backslash that escapes the next character.
fn ends_in_escape(text: &str) -> bool {
    (text.len() - text.trim_end_matches('\\').len()) % 2 == 1
}

/// Returns the offset after `close`, if `text` begins with `open`, a name and `close`.
fn name_end(text: &str, open: &str, punctuation: &str, close: char) -> Option<usize> {
    let name = text.strip_prefix(open)?;
    let after = name.trim_start_matches(|c: char| c.is_alphanumeric() || punctuation.contains(c));
    let is_name = name.starts_with(|c: char| c.is_alphabetic() || c == '_');
    (is_name && after.starts_with(close)).then(|| text.len() - after.len() + 1)
}

/// Returns whether `braced` belongs to an escape at the end of `before`, as in `\p{L}` or
/// `\b{end}`.
fn completes_escape(before: &str, braced: &str) -> bool {
    let Some(rest) = before.strip_suffix(|c: char| c.is_ascii_alphabetic()) else { return false };
    let escape = || [&before[rest.len() - 1..], braced].concat();
    ends_in_escape(rest) && ast::parse::Parser::new().parse(&escape()).is_ok()
}

/// Returns `text` with `}name}` for `{name}`, `(?:____)` for `\k<name>`, and `?:` and underscores for
/// what else begins a group. All offsets stay the same.
fn masked(text: &str, candidates: &[Candidate]) -> String {
    let mut masked = String::with_capacity(text.len());
    for each in candidates.iter().filter(|each| each.is_masked) {
        masked.push_str(&text[masked.len()..each.span.start]);
        let filler = |around: &str| "_".repeat(each.span.len() - around.len());
        match (each.is_braced, each.is_backreference) {
            (true, _) => masked.push('}'),
            (_, true) => masked.extend(["(?:", &filler("(?:)"), ")"]),
            // The `>` of a name stays, in case it begins a range in a class.
            _ if text[each.span.clone()].ends_with('>') => masked.extend(["?:", &filler("?:>")]),
            _ => masked.extend(["?:", &filler("?:")]),
        }
    }
    masked.push_str(&text[masked.len()..]);
    masked
}

/// Removes a mask that caused `error`, as in `(?x)\x {A}`, or masks a repeated group name. Returns
/// false if the error is in the pattern itself.
fn correct_mask(candidates: &mut [Candidate], error: &ast::Error) -> bool {
    let is_duplicate = matches!(error.kind(), ast::ErrorKind::GroupNameDuplicate { .. });
    let is_cause = |each: &&mut Candidate| !each.is_corrected && each.is_masked != is_duplicate;
    let Some(candidate) = candidate_at(candidates, error.span().start.offset).filter(is_cause)
    else {
        return false;
    };
    (candidate.is_masked, candidate.is_corrected) = (is_duplicate, true);
    true
}

/// Sets `is_confirmed` on the candidates that `ast` shows to be what they look like.
fn confirm(ast: &Ast, candidates: &mut [Candidate]) {
    super::walk::nodes(ast, Default::default(), |node, _| {
        let (is_braced, start) = match node {
            Ast::Literal(literal) if literal.c == '}' => (true, literal.span.start.offset),
            Ast::Group(group) => match &group.kind {
                GroupKind::NonCapturing(flags) => (false, flags.span.start.offset - "?".len()),
                GroupKind::CaptureName { name, starts_with_p } => {
                    (false, name.span.start.offset - "?<".len() - usize::from(*starts_with_p))
                }
                GroupKind::CaptureIndex(_) => return,
            },
            _ => return,
        };
        if let Some(each) = candidate_at(candidates, start) {
            let expected = each.span.start + usize::from(each.is_backreference);
            each.is_confirmed |= (each.is_braced, expected) == (is_braced, start);
        }
    });
}

fn candidate_at(candidates: &mut [Candidate], offset: usize) -> Option<&mut Candidate> {
    let index = candidates.partition_point(|each| each.span.end <= offset);
    candidates.get_mut(index).filter(|each| each.span.start <= offset)
}
