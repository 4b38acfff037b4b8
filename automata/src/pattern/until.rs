//! The errors in the pattern of an `until`, which is easily taken for plain text.

use super::definitions::Expansion;
use super::syntax::{Syntax, locate_error};
use super::{groups, parser};
use crate::Error;
use regex_syntax::ast::Ast;

/// Fails unless `ast` is fixed text, assertions and look-around.
pub(super) fn check_is_fixed(ast: &Ast, expansion: &Expansion<'_>) -> Result<(), Error> {
    let mut pending = vec![ast];
    while let Some(node) = pending.pop() {
        match node {
            Ast::Empty(_) | Ast::Flags(_) | Ast::Literal(_) | Ast::Assertion(_) => {}
            Ast::Concat(concat) => pending.extend(concat.asts.iter().rev()),
            Ast::Group(group) if groups::is_look_around(group, expansion) => {}
            Ast::Group(group) => pending.push(&group.ast),
            _ => {
                let error = Error::new(
                    "`until` takes only literal text, assertions and `\\k<name>`; escape this \
                     with `\\` if it is text, or move it into look-around, as in \
                     `(?<=^[ \\t]{0,80})\\k<tag>$`",
                );
                return Err(locate_error(error, parser::offsets(node.span()), expansion));
            }
        }
    }
    Ok(())
}

/// Fits an error from parsing `text` to an `until`.
pub(super) fn reword(error: Error, text: &str, syntax: &Syntax) -> Error {
    let Some(span) = error.span().filter(|_| error.limit().is_none()) else { return error };
    let definition = error.definition().and_then(|name| syntax.definitions().get(name));
    let (before, rest) = definition.map_or(text, String::as_str).split_at(span.start);
    let message = if is_backreference(rest) {
        "`until` refers to a group only by name; give the rule's pattern a group `(?<name>...)`, \
         and write `\\k<name>` here"
            .to_owned()
    } else if let Some(operator) = blamed_operator(before, rest)
        && let escaped = format!("`\\{operator}`")
        && !error.to_string().contains(&escaped)
    {
        format!("{error}; `until` is a pattern, so write {escaped} for the character `{operator}`")
    } else {
        return error;
    };
    Error::new(message).at(error.definition(), span)
}

/// Returns whether `rest` begins with a backreference of another syntax, and not an octal escape.
fn is_backreference(rest: &str) -> bool {
    !matches!(rest.as_bytes(), [b'\\', b'0'..=b'7', b'0'..=b'7', b'0'..=b'7', ..])
        && matches!(rest.as_bytes(), [b'P', b'=', ..] | [b'\\', b'1'..=b'9' | b'k' | b'g', ..])
}

/// Returns the operator that caused an error between `before` and `rest`.
fn blamed_operator(before: &str, rest: &str) -> Option<char> {
    let here = rest.chars().next().filter(|&c| r"\*+?()[{".contains(c));
    // The parser blames what follows a `{` or a `(?`.
    here.or(before.ends_with('{').then_some('{')).or(before.ends_with("(?").then_some('('))
}
