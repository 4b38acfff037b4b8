//! The messages for mistakes in patterns. Each says what the pattern does match, and what to write
//! instead.

use super::finding::Code;
use crate::analysis::quote::quote;
use lexlift_automata::lint::LintKind;
use lexlift_grammar::error::Quoted;

/// Returns the code and message for `mistake`. `spelled` is the part of the pattern that holds it.
pub(super) fn for_lint(kind: &LintKind, spelled: &str) -> (Code, String) {
    let shown = Quoted(spelled);
    match kind {
        LintKind::DefinitionInClass => in_class(format!(
            "in a class, {shown} matches its own letters and braces, not the definition; use it \
             outside the brackets, or spell its members out in them, or write `\\{{` for a brace"
        )),
        LintKind::AccidentalRange(low, high) => in_class(range(spelled, *low, *high)),
        LintKind::DroppedFromClass('#') => in_class(
            "under `(?x)`, `#` begins a comment in a class too, so the class lacks it and the rest \
             of the line; write `\\#`"
                .into(),
        ),
        LintKind::DroppedFromClass(blank) => in_class(format!(
            "under `(?x)` white space is dropped in a class too, so the class matches as if \
             it were not there; write `\\x{{{:02X}}}`",
            u32::from(*blank)
        )),
        LintKind::DisjointDifference => in_class(
            "`--` removes nothing here, so the class matches as if it and its right side were not \
             there; in a class `.` is only a dot, so write `[^...]` for all but some characters, or \
             `\\-` for a hyphen"
                .into(),
        ),
        LintKind::DoubledPunctuation => in_class(format!(
            "in a class {shown} is an operator on sets and does not match its own character, and \
             here a side of it is missing or nothing is left; write that character once, after a \
             backslash"
        )),
        LintKind::NoPosixClass => in_class(format!(
            "{shown} matches a colon or one of those letters; a POSIX class has two pairs of \
             brackets and a known name, as in `[[:alpha:]]`"
        )),
        LintKind::NestedClass => (
            Code::ForeignSyntax,
            format!(
                "a `[` within a class opens another, so all of {shown} belongs to one class; write \
                 `\\[` for the bracket, or leave out the inner brackets"
            ),
        ),
        LintKind::Possessive => (
            Code::ForeignSyntax,
            format!(
                "there are no possessive repeats, so {shown} matches one or more runs of the repeat \
                 {}; leave out the last `+`, or write `\\+` for a plus sign",
                Quoted(spelled.rsplit_once('+').map_or(spelled, |(inner, _)| inner))
            ),
        ),
        LintKind::AngleBoundary => {
            let (edge, bracket) = if spelled.ends_with('<') { ("start", '<') } else { ("end", '>') };
            let message = format!(
                "{shown} matches no text, only the {edge} of a word; write `{bracket}` for the \
                 bracket, or `\\b{{{edge}}}` for the boundary"
            );
            (Code::ForeignSyntax, message)
        }
        LintKind::AnchorAsText => {
            let (edge, anchor) = if spelled.starts_with('^') { ("start", '^') } else { ("end", '$') };
            let message = format!(
                "`{anchor}` matches no text, only the {edge} of a line; write `\\{anchor}` for the \
                 character"
            );
            (Code::ForeignSyntax, message)
        }
        LintKind::NameInLookAround => (
            Code::ForeignSyntax,
            format!("a group within look-around captures nothing; write `?:` for {shown}"),
        ),
        LintKind::OrderedChoice(example) => lazy(format!(
            "a lazy repeat makes the first choice that fits win in the whole rule, not the longest, \
             so it matches only a part of {}; put the longer choice first, or give it a rule of its \
             own",
            quote(example)
        )),
        LintKind::Overrun(example) => lazy(format!(
            "this lazy repeat runs past its closer where the rest of the rule fails, so the rule \
             matches all of {}; write a repeat that cannot take the closer, such as `[^>]*>` for \
             `.*?>`",
            quote(example)
        )),
    }
}

pub(super) fn for_literal(text: &str) -> String {
    let (shown, count) = (Quoted(text), text.chars().count());
    format!(
        "the literal {shown} matches just those {count} characters, since a literal has no escapes, \
         classes or repeats; write it as a `regex`"
    )
}

fn in_class(message: String) -> (Code, String) {
    (Code::SuspectClass, message)
}

fn lazy(message: String) -> (Code, String) {
    (Code::LazyRepeat, message)
}

fn range(spelled: &str, low: char, high: char) -> String {
    let is_alphanumeric = low.is_ascii_alphanumeric() && high.is_ascii_alphanumeric();
    let is_unintended = |c: &char| !(is_alphanumeric && c.is_ascii_alphanumeric());
    let between: String = (low..high).skip(1).filter(is_unintended).collect();
    let remedy = match is_alphanumeric {
        true => "write a range each for digits, upper case and lower case",
        false => "write `\\-` for a hyphen, or give the ends as `\\xHH` if the range is meant",
    };
    format!(
        "{} is a range, which also matches each of {}; {remedy}",
        Quoted(spelled),
        Quoted(&between)
    )
}
