//! Finds escapes in double quotes that TOML or JSON resolves before the pattern is parsed, and that
//! then mean something else.

use lexlift_automata::lint::PatternLints;
use lexlift_grammar::error::Quoted;
use lexlift_grammar::source::Field;
use lexlift_grammar::spec::Spec;
use std::ops::Range;

/// The characters that JSON writers escape unasked, to be safe inside HTML. Such an escape is not a
/// mistake.
const ESCAPED_FOR_HTML: &str = "&'+<=>`";

/// A character of a field, and the escape that spells it.
struct Escape<'s> {
    c: char,
    span: Range<usize>,
    spelled: &'s str,
}

/// Returns the first mistake of each kind: its range in the value of `field`, and the message.
pub(super) fn in_pattern(
    spec: &Spec,
    field: &Field,
    spelling: &PatternLints,
) -> Vec<(Range<usize>, String)> {
    let escapes = escapes(spec, field);
    let is_json = spec.source.as_ref().is_some_and(|s| s.text.trim_start().starts_with('{'));
    let operator = escapes.iter().find(|escape| {
        let is_numbered = matches!(escape.spelled.as_bytes(), [_, b'x' | b'u' | b'U', ..]);
        let is_special = escape.c.is_ascii_punctuation() || escape.c.is_ascii_whitespace();
        let is_html_escape = is_json && ESCAPED_FOR_HTML.contains(escape.c);
        is_numbered && is_special && !is_html_escape && spelling.is_syntax(escape.span.start)
    });
    let byte =
        escapes.iter().find(|each| each.is_high_byte() && spelling.is_on_bytes(each.span.start));
    let operator = operator.map(|escape| (escape.span.clone(), escape.as_operator()));
    let byte = byte.map(|escape| (escape.span.clone(), escape.as_byte("write")));
    operator.into_iter().chain(byte).collect()
}

pub(super) fn in_literal(spec: &Spec, field: &Field) -> Option<(Range<usize>, String)> {
    let escape = escapes(spec, field).into_iter().find(Escape::is_high_byte)?;
    (!spec.unicode).then(|| (escape.span.clone(), escape.as_byte("use a `regex` with")))
}

fn escapes<'s>(spec: &'s Spec, field: &Field) -> Vec<Escape<'s>> {
    let spelled = spec.source.iter().flat_map(|source| field.spelled_characters(source));
    let escape = |((at, c), spelled): ((usize, char), &'s str)| {
        spelled.starts_with('\\').then(|| Escape { c, span: at..at + c.len_utf8(), spelled })
    };
    field.value.char_indices().zip(spelled).filter_map(escape).collect()
}

impl Escape<'_> {
    fn is_high_byte(&self) -> bool {
        self.spelled.starts_with(r"\x") && !self.c.is_ascii()
    }

    fn as_operator(&self) -> String {
        let (spelled, shown) = (self.spelled, Quoted(self.c.encode_utf8(&mut [0; 4])).to_string());
        format!(
            "in double quotes `{spelled}` becomes {shown} before the pattern is read, and then acts \
             as syntax; write `\\{spelled}` to match that character"
        )
    }

    fn as_byte(&self, remedy: &str) -> String {
        let utf8: String =
            self.c.to_string().bytes().map(|byte| format!(r"\x{byte:02X}")).collect();
        format!(
            "in double quotes `{0}` becomes a character before the rule is read, which matches the \
             two bytes `{utf8}`; for the one byte, {remedy} `\\{0}`",
            self.spelled
        )
    }
}
