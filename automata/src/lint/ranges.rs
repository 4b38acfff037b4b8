//! The lint for a hyphen in a class that forms a range but was meant as a literal.
//!
//! `[*+-=]` and `[ !#-~]` both have a range between punctuation, but only the second is deliberate.
//! A class counts as deliberate if it covers nearly all of ASCII, or has several such ranges that
//! do not all overlap other members.

use super::{LintKind, PatternLints};
use crate::pattern::parser::offsets;
use regex_syntax::ast::{ClassPerlKind, ClassSetItem, ClassSetRange, Literal, LiteralKind};

/// A class with this many of the 95 printable ASCII characters lists all but a few.
const NEARLY_ALL: usize = 80;

pub(super) fn check(text: &str, members: &[&ClassSetItem], spelling: &mut PatternLints) {
    let mixed = members.iter().filter_map(|member| match member {
        ClassSetItem::Range(range) if is_mixed(range) => Some((range, ends(text, range))),
        _ => None,
    });
    let mixed: Vec<_> = mixed.collect();
    if mixed.is_empty() {
        return;
    }
    let member_counts =
        |c: char| members.iter().filter(|member| member_contains(member, c)).count();
    let member_counts: Vec<usize> = ('\0'..='~').map(member_counts).collect();
    let covered = member_counts[usize::from(b' ')..].iter().filter(|&&count| count > 0).count();
    let overlaps =
        |&(_, (low, high)): &(_, (char, char))| (low..=high).any(|c| member_counts[c as usize] > 1);
    let is_deliberate = covered >= NEARLY_ALL || mixed.len() > 1 && !mixed.iter().all(overlaps);
    for (range, (low, high)) in mixed {
        let mut alphanumerics = (low..=high).filter(char::is_ascii_alphanumeric).peekable();
        let is_accident = match (low.is_ascii_alphanumeric(), high.is_ascii_alphanumeric()) {
            (true, true) => true,
            // Such as `[+-0-9]` or `[.+-eE]`, but not `[@-Z]`.
            (false, true) => !is_deliberate && !matches!(high, '9' | 'Z' | 'z'),
            _ if spans_ascii_blocks(low, high) => false,
            (true, false) => !is_deliberate,
            (false, false) if alphanumerics.peek().is_some() => {
                !is_deliberate || alphanumerics.any(|c| member_counts[c as usize] > 1)
            }
            // Such a range contains the hyphen too, so the mistake is easy to miss.
            (false, false) => !is_deliberate && low < ',' && high > '-',
        };
        if is_accident {
            spelling.add(LintKind::AccidentalRange(low, high), offsets(&range.span));
        }
    }
}

/// Returns whether `member` is known to contain `c`, which must be ASCII or white space.
pub(super) fn member_contains(member: &ClassSetItem, c: char) -> bool {
    match member {
        ClassSetItem::Literal(only) => only.c == c,
        ClassSetItem::Range(range) => (range.start.c..=range.end.c).contains(&c),
        ClassSetItem::Perl(class) => {
            let is_in = match class.kind {
                ClassPerlKind::Digit => c.is_ascii_digit(),
                ClassPerlKind::Space => c.is_whitespace(),
                ClassPerlKind::Word => c.is_ascii_alphanumeric() || c == '_',
            };
            is_in != class.negated
        }
        _ => false,
    }
}

/// Returns whether the ends of `range` are printable, not numeric escapes, and not both digits or
/// both letters of one case.
fn is_mixed(range: &ClassSetRange) -> bool {
    let is_plain = |end: &Literal| {
        use LiteralKind::{Meta, Superfluous, Verbatim};
        matches!(end.c, ' '..='~') && matches!(end.kind, Verbatim | Meta | Superfluous)
    };
    let kinds = [char::is_ascii_digit, char::is_ascii_lowercase, char::is_ascii_uppercase];
    let is_alike = kinds.iter().any(|is| is(&range.start.c) && is(&range.end.c));
    is_plain(&range.start) && is_plain(&range.end) && !is_alike
}

/// Returns the ends of `range`. The last is read from `text`, since the syntax tree may have the
/// mask `}` for `{`.
fn ends(text: &str, range: &ClassSetRange) -> (char, char) {
    (range.start.c, text[..range.end.span.end.offset].chars().next_back().unwrap_or(range.end.c))
}

/// Returns whether the range runs between the edges of ASCII's blocks, as the ranges in terminal
/// escape sequences do.
fn spans_ascii_blocks(low: char, high: char) -> bool {
    matches!((low, high), ('@', '_') | (' ' | '0', '?') | ('0' | 'A' | 'a', '~'))
        || " !:@[{".contains(low) && "/@`~".contains(high)
}
