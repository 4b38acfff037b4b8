//! A first look at a pattern, to find what must be known before it is parsed.

use std::ops::Range;

/// What stands in a pattern outside classes, escapes and `(?x)` comments.
#[derive(Default)]
pub(super) struct References {
    /// The names of definitions, without their braces.
    pub names: Vec<Range<usize>>,
    /// The `?<name>` of each named group.
    pub group_names: Vec<Range<usize>>,
    /// How deep groups and classes nest, and the offset of the first bracket that is so deep.
    pub deepest: (usize, usize),
    /// The first thing that is opened and not closed, or the reverse, and its offset.
    pub unbalanced: Option<(&'static str, usize)>,
    /// The pattern stops in a comment, which would swallow a closing parenthesis.
    pub ends_in_comment: bool,
}

pub(super) fn find(pattern: &str) -> References {
    let mut reader = Reader::default();
    let (mut at, mut last) = (0, 0);
    while let Some(&byte) = pattern.as_bytes().get(at) {
        last = at;
        at += 1 + reader.read(byte, at, pattern.get(at + 1..).unwrap_or_default());
    }
    let Reader { mut found, groups, classes, .. } = reader;
    let in_escape = (at > pattern.len()).then_some(("incomplete escape sequence", last));
    found.unbalanced = (found.unbalanced.or(in_escape))
        .or(classes.last().map(|&at| ("unclosed character class", at)))
        .or(groups.last().map(|&(at, _)| ("unclosed group", at)));
    found
}

#[derive(Default)]
struct Reader {
    found: References,
    verbose: bool,
    /// Where each open group begins, and whether white space is ignored outside it.
    groups: Vec<(usize, bool)>,
    /// Where each open class begins.
    classes: Vec<usize>,
}

impl Reader {
    /// Takes `byte`, at offset `at`. Gives the bytes of `rest` that belong to it.
    fn read(&mut self, byte: u8, at: usize, rest: &str) -> usize {
        match byte {
            b'\\' => return escape_length(rest),
            b'#' if self.verbose => {
                self.found.ends_in_comment = !rest.contains('\n');
                return rest.find('\n').unwrap_or(rest.len());
            }
            b'[' => return self.open_class(at, rest),
            b']' => drop(self.classes.pop()),
            _ if !self.classes.is_empty() => {}
            b'(' => return self.open_group(at, rest),
            b')' => match self.groups.pop() {
                Some((_, verbose)) => self.verbose = verbose,
                None => drop(self.found.unbalanced.get_or_insert(("unopened group", at))),
            },
            b'{' => {
                if let Some(name) = leading_name(rest) {
                    self.found.names.push(at + 1..at + 1 + name.len());
                    return name.len() + 1;
                }
            }
            _ => {}
        }
        0
    }

    fn open_class(&mut self, at: usize, rest: &str) -> usize {
        self.classes.push(at);
        self.note_depth(at);
        let members = self.skip_space(rest);
        let members = members.strip_prefix('^').map_or(members, |after| self.skip_space(after));
        // A bracket that comes first is a member, not the end.
        members.strip_prefix(']').map_or(0, |after| rest.len() - after.len())
    }

    fn open_group(&mut self, at: usize, rest: &str) -> usize {
        let body = self.skip_space(rest);
        let (flags, after) = split_flags(body);
        let only_sets_flags = !flags.is_empty() && after.starts_with(')');
        if !only_sets_flags {
            self.groups.push((at, self.verbose));
            self.note_depth(at);
        }
        if let Some(x) = flags.find('x') {
            self.verbose = !flags[..x].contains('-');
        }
        if let Some(length) = group_name_length(body) {
            let start = at + 1 + rest.len() - body.len();
            self.found.group_names.push(start..start + length);
            return start + length - (at + 1);
        }
        if only_sets_flags { rest.len() - after.len() + 1 } else { 0 }
    }

    fn note_depth(&mut self, at: usize) {
        if self.groups.len() + self.classes.len() > self.found.deepest.0 {
            self.found.deepest = (self.groups.len() + self.classes.len(), at);
        }
    }

    /// `text` from where the parser would read on.
    fn skip_space<'t>(&self, mut text: &'t str) -> &'t str {
        while self.verbose && text.starts_with(|c: char| c.is_whitespace() || c == '#') {
            text = match text.strip_prefix('#') {
                Some(comment) => comment.split_once('\n').map_or("", |(_, after)| after),
                None => text.trim_start(),
            };
        }
        text
    }
}

/// The bytes of an escape after its backslash, as far as they could be mistaken for syntax.
/// More than there are, if it is cut short.
fn escape_length(rest: &str) -> usize {
    const BOUNDARIES: [&str; 4] = ["b{start}", "b{end}", "b{start-half}", "b{end-half}"];
    match rest.as_bytes() {
        [b'p' | b'P' | b'x' | b'u' | b'U', b'{', ..] => rest.find('}').unwrap_or(rest.len()) + 1,
        _ => BOUNDARIES.iter().find(|name| rest.starts_with(**name)).map_or(1, |name| name.len()),
    }
}

/// Splits what follows `(` into the flags that it sets and the remainder.
fn split_flags(rest: &str) -> (&str, &str) {
    let Some(body) = rest.strip_prefix('?') else { return ("", rest) };
    body.split_at(body.find(|c| !"imsRUux-".contains(c)).unwrap_or(body.len()))
}

fn group_name_length(rest: &str) -> Option<usize> {
    let name = rest.strip_prefix("?<").or_else(|| rest.strip_prefix("?P<"))?;
    let after = name.trim_start_matches(|c: char| c.is_alphanumeric() || "_.[]".contains(c));
    let is_name = name.starts_with(|c: char| c.is_alphabetic() || c == '_');
    (is_name && after.starts_with('>')).then(|| rest.len() - after.len() + 1)
}

fn leading_name(rest: &str) -> Option<&str> {
    let end = rest.find(|c: char| !(c.is_alphanumeric() || c == '_' || c == '-'))?;
    let is_name = rest.starts_with(|c: char| c.is_alphabetic() || c == '_');
    (is_name && rest[end..].starts_with('}')).then(|| &rest[..end])
}
