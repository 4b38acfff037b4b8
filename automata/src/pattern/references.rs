//! Finds `{name}` in a pattern, outside classes, escapes and `(?x)` comments.

use std::ops::Range;

pub(super) struct References {
    /// The names, without their braces.
    pub names: Vec<Range<usize>>,
    /// The pattern stops in a comment, which would swallow a closing parenthesis.
    pub ends_in_comment: bool,
}

pub(super) fn find(pattern: &str) -> References {
    let mut found = References { names: Vec::new(), ends_in_comment: false };
    let (mut verbose, mut verbose_outside) = (false, Vec::new());
    let mut class_depth = 0_usize;
    let mut at = 0;
    while let Some(&byte) = pattern.as_bytes().get(at) {
        let rest = pattern.get(at + 1..).unwrap_or_default();
        at += 1;
        match byte {
            b'\\' => at += escape_length(rest),
            b'#' if verbose => {
                found.ends_in_comment = !rest.contains('\n');
                at += rest.find('\n').unwrap_or(rest.len());
            }
            b'[' => {
                class_depth += 1;
                // A bracket that comes first is a member, not the end.
                at += ["]", "^]"]
                    .iter()
                    .find(|lead| rest.starts_with(**lead))
                    .map_or(0, |lead| lead.len());
            }
            b']' => class_depth = class_depth.saturating_sub(1),
            _ if class_depth > 0 => {}
            b'(' => {
                let (flags, after) = split_flags(rest);
                match after.starts_with(')') {
                    true => at += rest.len() - after.len() + 1,
                    false => verbose_outside.push(verbose),
                }
                if let Some(x) = flags.find('x') {
                    verbose = !flags[..x].contains('-');
                }
            }
            b')' => verbose = verbose_outside.pop().unwrap_or(verbose),
            b'{' => {
                if let Some(name) = leading_name(rest) {
                    found.names.push(at..at + name.len());
                    at += name.len() + 1;
                }
            }
            _ => {}
        }
    }
    found
}

/// The bytes of an escape after its backslash, as far as they could be mistaken for syntax.
fn escape_length(rest: &str) -> usize {
    const BOUNDARIES: [&str; 4] = ["b{start}", "b{end}", "b{start-half}", "b{end-half}"];
    match rest.as_bytes() {
        [b'p' | b'P' | b'x' | b'u' | b'U', b'{', ..] => {
            rest.find('}').map_or(rest.len(), |end| end + 1)
        }
        _ => BOUNDARIES.iter().find(|name| rest.starts_with(**name)).map_or(1, |name| name.len()),
    }
}

/// Splits what follows `(` into the flags that it sets and the remainder.
fn split_flags(rest: &str) -> (&str, &str) {
    let Some(body) = rest.strip_prefix('?') else { return ("", rest) };
    body.split_at(body.find(|c| !"imsRUux-".contains(c)).unwrap_or(body.len()))
}

fn leading_name(rest: &str) -> Option<&str> {
    let end = rest.find(|c: char| !(c.is_alphanumeric() || c == '_' || c == '-'))?;
    let is_name = rest.starts_with(|c: char| c.is_alphabetic() || c == '_');
    (is_name && rest[end..].starts_with('}')).then(|| &rest[..end])
}
