//! Writes out `{name}` references, and remembers where each piece of the result came from.

use super::references;
use crate::{Budget, Error, Limit};
use std::{collections::BTreeMap, ops::Range};

/// A definition means what it means alone, even where the pattern ignores white space.
const OPEN_GROUP: &str = "(?-x:";
/// Pays for parsing the text too.
const STEPS_PER_BYTE: usize = 20;

/// A pattern with its definitions written out.
pub(super) struct Expansion<'a> {
    text: String,
    pieces: Vec<Piece<'a>>,
    definitions: &'a BTreeMap<String, String>,
    /// The definitions being expanded, outermost first.
    open: Vec<&'a str>,
}

/// A run of the expanded text, from `start` to the next piece.
struct Piece<'a> {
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
            text: String::with_capacity(pattern.len()),
            pieces: Vec::new(),
            definitions,
            open: Vec::new(),
        };
        expansion.expand(pattern, budget)?;
        Ok(expansion)
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The definition, if any, and the bytes in it that `span` of the expanded text came from.
    pub fn origin(&self, span: Range<usize>) -> (Option<&'a str>, Range<usize>) {
        let following = self.pieces.partition_point(|piece| piece.start <= span.start);
        let piece = &self.pieces[following - 1];
        let piece_end = self.pieces.get(following).map_or(self.text.len(), |next| next.start);
        if piece_end - piece.start != piece.source.len() {
            return (piece.definition, piece.source.clone());
        }
        let to_source = |offset: usize| offset.min(piece_end) - piece.start + piece.source.start;
        (piece.definition, to_source(span.start)..to_source(span.end))
    }

    fn expand(&mut self, source: &'a str, budget: &mut Budget) -> Result<(), Error> {
        budget.check(Limit::Expansion, source.len())?;
        budget.spend(STEPS_PER_BYTE * source.len() + self.open.len())?;
        let found = references::find(source);
        // The parser checks this too, but only after it has spent much memory on each bracket.
        let (depth, at) = found.deepest;
        let inside = self.open.last().copied();
        budget.check(Limit::Nesting, depth).map_err(|error| error.at(inside, at..at + 1))?;
        if let Some((fault, at)) = found.unbalanced.filter(|_| inside.is_some()) {
            // Such as `a)(b`, which would reach out of its group.
            return Err(Error::new(fault).at(inside, at..at + 1));
        }
        let references = found.names.iter().map(|name| name.start - 1..name.end + 1);
        let mut replaced: Vec<Range<usize>> = references.chain(found.group_names).collect();
        replaced.sort_by_key(|span| span.start);
        let mut copied = 0;
        for span in replaced {
            self.append(&source[copied..span.start], copied..span.start, budget)?;
            copied = span.end;
            match source[span.clone()].strip_prefix('{') {
                Some(name) => self.expand_reference(name.trim_end_matches('}'), span, budget)?,
                // Groups do not capture, so a name may come twice, as when a definition does.
                None => self.append("?:", span, budget)?,
            }
        }
        self.append(&source[copied..], copied..source.len(), budget)?;
        if found.ends_in_comment {
            self.append("\n", source.len()..source.len(), budget)?;
        }
        Ok(())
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
        // A body that stops short, such as `\x`, makes the parser stumble here.
        self.append(")", body.len()..body.len(), budget)?;
        self.open.pop();
        Ok(())
    }

    fn append(&mut self, text: &str, source: Range<usize>, budget: &Budget) -> Result<(), Error> {
        budget.check(Limit::Expansion, self.text.len() + text.len())?;
        self.pieces.push(Piece {
            start: self.text.len(),
            definition: self.open.last().copied(),
            source,
        });
        self.text.push_str(text);
        Ok(())
    }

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
