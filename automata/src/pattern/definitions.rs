//! Writes out `{name}` references, and remembers where each piece of the result came from.

use super::{parse_ast, references};
use crate::{Budget, Error, Limit};
use rustc_hash::FxHashSet;
use std::{collections::BTreeMap, ops::Range};

/// A definition means what it means alone, even where the pattern ignores white space.
const OPEN_GROUP: &str = "(?-x:";

/// A pattern with its definitions written out.
pub(super) struct Expansion<'a> {
    text: String,
    pieces: Vec<Piece<'a>>,
    definitions: &'a BTreeMap<String, String>,
    /// The definitions being expanded, outermost first.
    open: Vec<&'a str>,
    known_good: FxHashSet<&'a str>,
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
            text: String::new(),
            pieces: Vec::new(),
            definitions,
            open: Vec::new(),
            known_good: FxHashSet::default(),
        };
        expansion.expand(pattern, budget)?;
        budget.spend(expansion.text.len() * 8)?;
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

    fn expand(&mut self, source: &'a str, budget: &Budget) -> Result<(), Error> {
        let found = references::find(source);
        let inside = self.open.last().copied();
        let mut copied = 0;
        for name in found.names {
            let reference = name.start - 1..name.end + 1;
            self.append(&source[copied..reference.start], copied..reference.start, budget)?;
            let name = &source[name];
            let body =
                self.body(name, budget).map_err(|error| error.at(inside, reference.clone()))?;
            self.check_alone(name, body, budget)?;
            self.append(OPEN_GROUP, reference.clone(), budget)?;
            self.open.push(name);
            self.expand(body, budget)?;
            self.open.pop();
            self.append(")", reference.clone(), budget)?;
            copied = reference.end;
        }
        self.append(&source[copied..], copied..source.len(), budget)?;
        if found.ends_in_comment {
            self.append("\n", source.len()..source.len(), budget)?;
        }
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

    /// Parses a definition by itself, so that `a)(b` cannot reach out of its group.
    fn check_alone(&mut self, name: &'a str, body: &str, budget: &Budget) -> Result<(), Error> {
        if !self.known_good.insert(name) {
            return Ok(());
        }
        budget.check(Limit::Expansion, body.len())?;
        let mut masked = body.to_owned();
        for name in references::find(body).names {
            masked.replace_range(name.start - 1..name.end + 1, &"_".repeat(name.len() + 2));
        }
        match parse_ast(&masked, budget) {
            Ok(_) => Ok(()),
            Err((error, span)) => Err(error.at(Some(name), span.start.offset..span.end.offset)),
        }
    }
}
