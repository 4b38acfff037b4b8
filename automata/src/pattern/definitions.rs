//! Expands `{name}` references, and keeps a source map of the result.

use super::parser::STEPS_PER_BYTE;
use super::unexpanded::{BACKREFERENCE_OPENER, Candidate, Unexpanded};
use crate::{Budget, Error, Limit};
use rustc_hash::FxHashMap;
use std::{collections::BTreeMap, ops::Range, rc::Rc};

/// Opens the group around a definition. It turns `x` off, so that white space in the definition
/// counts even where the pattern ignores it.
const OPEN_GROUP: &str = "(?-x:";

/// A pattern with its definitions expanded.
pub(crate) struct Expansion<'a> {
    pattern: &'a str,
    text: String,
    /// What each group began with, such as `?<name>` or `?=`, by the offset of the `?:` that replaced it.
    openers: FxHashMap<usize, &'a str>,
    /// The source map, in order of the expanded text.
    segments: Vec<Segment<'a>>,
    definitions: &'a BTreeMap<String, String>,
    /// The definitions being expanded, outermost first.
    open: Vec<&'a str>,
    /// Cached by definition name, so that a definition that is used many times is parsed once.
    edits: FxHashMap<&'a str, Rc<Edits>>,
}

/// The changes to make to a text as it is expanded.
#[derive(Default)]
struct Edits {
    /// The references and the openers of groups, in order.
    replaced: Vec<Candidate>,
    /// Whether the text ends in a comment, which would swallow a closing parenthesis.
    ends_in_comment: bool,
}

/// A run of the expanded text, from `start` to the next segment, and where it came from.
struct Segment<'a> {
    start: usize,
    definition: Option<&'a str>,
    source: Range<usize>,
}

impl<'a> Expansion<'a> {
    pub fn new(
        pattern: &'a str,
        definitions: &'a BTreeMap<String, String>,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        let mut expansion = Expansion {
            pattern,
            text: String::with_capacity(pattern.len()),
            openers: FxHashMap::default(),
            segments: Vec::new(),
            definitions,
            open: Vec::new(),
            edits: FxHashMap::default(),
        };
        expansion.expand(pattern, budget)?;
        Ok(expansion)
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Returns the definition, if any, and the byte range in it that `span` of the expanded text
    /// came from.
    pub fn origin(&self, span: Range<usize>) -> (Option<&'a str>, Range<usize>) {
        let following = self.segments.partition_point(|segment| segment.start <= span.start);
        let segment = &self.segments[following - 1];
        let segment_end = self.segments.get(following).map_or(self.text.len(), |next| next.start);
        if segment_end - segment.start != segment.source.len() {
            return (segment.definition, segment.source.clone());
        }
        let to_source =
            |offset: usize| offset.min(segment_end) - segment.start + segment.source.start;
        (segment.definition, to_source(span.start)..to_source(span.end))
    }

    /// Returns the definition, if any, and the byte range in it of the group at `span` of the expanded
    /// text. A group opens and closes in one source, though it may hold others.
    pub fn origin_of_group(&self, span: Range<usize>) -> (Option<&'a str>, Range<usize>) {
        let (definition, open) = self.origin(span.start..span.start + 1);
        (definition, open.start..self.origin(span.end - 1..span.end).1.end)
    }

    /// Returns the text of a definition, or of the pattern itself.
    pub fn source(&self, definition: Option<&str>) -> &'a str {
        definition.and_then(|name| self.definitions.get(name)).map_or(self.pattern, String::as_str)
    }

    pub fn has_openers(&self) -> bool {
        !self.openers.is_empty()
    }

    /// Returns what the `?:` at `offset` of the expanded text has replaced, if anything.
    pub fn opener(&self, offset: usize) -> Option<&'a str> {
        self.openers.get(&offset).copied()
    }

    /// Returns whether the group that opens at `offset` of the expanded text is a definition.
    pub fn opens_definition(&self, offset: usize) -> bool {
        let following = self.segments.partition_point(|segment| segment.start <= offset);
        let inside = self.segments.get(following).filter(|next| next.source.start == 0);
        self.segments[following - 1].start == offset
            && inside.is_some_and(|next| next.start == offset + OPEN_GROUP.len())
    }

    fn expand(&mut self, source: &'a str, budget: &mut Budget) -> Result<(), Error> {
        budget.check(Limit::Expansion, source.len())?;
        budget.spend(STEPS_PER_BYTE * source.len() + self.open.len())?;
        let (edits, mut copied) = (self.edits_of(source, budget)?, 0);
        for candidate in &edits.replaced {
            self.append(
                &source[copied..candidate.span.start],
                copied..candidate.span.start,
                budget,
            )?;
            copied = candidate.span.end;
            if candidate.is_braced {
                self.expand_reference(candidate.name(source), candidate.span.clone(), budget)?;
                continue;
            }
            // The parser gets a plain group, and `groups` restores the meaning in its syntax tree.
            let opener = &source[candidate.span.clone()];
            let (offset, plain) =
                if opener.starts_with(BACKREFERENCE_OPENER) { (1, "(?:)") } else { (0, "?:") };
            self.openers.insert(self.text.len() + offset, opener);
            self.append(plain, candidate.span.clone(), budget)?;
        }
        self.append(&source[copied..], copied..source.len(), budget)?;
        if edits.ends_in_comment {
            self.append("\n", source.len()..source.len(), budget)?;
        }
        Ok(())
    }

    /// Returns the edits for `source`. A definition is always parsed alone, so that one such as
    /// `a)(b` cannot escape its group.
    fn edits_of(&mut self, source: &str, budget: &mut Budget) -> Result<Rc<Edits>, Error> {
        let inside = self.open.last().copied();
        match inside.map(|name| self.edits.get(name)) {
            Some(Some(known)) => return Ok(known.clone()),
            None if !Unexpanded::has_candidates(source) => return Ok(Rc::default()),
            _ => {}
        }
        let parsed = Unexpanded::parse(source, budget).map_err(|error| match error.span() {
            Some(span) => error.at(inside, span),
            None => error,
        })?;
        let last_comment = parsed.comments.last().map(|comment| comment.span.end.offset);
        let edits = Rc::new(Edits {
            replaced: parsed.confirmed().cloned().collect(),
            ends_in_comment: last_comment == Some(source.len()),
        });
        self.edits.extend(inside.map(|name| (name, edits.clone())));
        Ok(edits)
    }

    fn expand_reference(
        &mut self,
        name: &'a str,
        span: Range<usize>,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        let inside = self.open.last().copied();
        let body = self.body(name, budget).map_err(|error| error.at(inside, span.clone()))?;
        self.append(OPEN_GROUP, span, budget)?;
        self.open.push(name);
        self.expand(body, budget)?;
        self.append(")", body.len()..body.len(), budget)?;
        self.open.pop();
        Ok(())
    }

    fn append(&mut self, text: &str, source: Range<usize>, budget: &Budget) -> Result<(), Error> {
        budget.check(Limit::Expansion, self.text.len() + text.len())?;
        self.segments.push(Segment {
            start: self.text.len(),
            definition: self.open.last().copied(),
            source,
        });
        self.text.push_str(text);
        Ok(())
    }

    /// Returns the text of the definition `name`. Fails if it is undefined, recursive or nested too
    /// deeply.
    fn body(&self, name: &str, budget: &Budget) -> Result<&'a str, Error> {
        if let Some(first) = self.open.iter().position(|&open| open == name) {
            let cycle = self.open[first..].join(" -> ");
            return Err(Error::new(format!(
                "the definition `{name}` refers to itself ({cycle} -> {name})"
            )));
        }
        budget.check(Limit::Nesting, self.open.len() + 1)?;
        self.definitions.get(name).map(String::as_str).ok_or_else(|| {
            Error::new(format!("there is no definition `{name}` (a plain brace is written `\\{{`)"))
        })
    }
}
