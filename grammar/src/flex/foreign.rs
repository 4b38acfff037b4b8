//! Detects the files of JFlex, lrlex and RE-flex.
//!
//! They share flex's extensions and its `%%`, so most would load and then give wrong tokens. There
//! are two cases:
//!
//! - The file parses as flex. Its parsed rules are examined, and it is refused if the actions are
//!   not C or call RE-flex's methods.
//! - The file does not parse. It is refused anyway, so its raw lines are examined only to give a
//!   better message.

use super::c_code::tokens;
use super::dialects::{
    is_jflex_directive, is_reflex_directive, is_reflex_option, reflex_message, refusal_message,
};
use super::file::{File, FlexRule};
use crate::error::Error;
use std::ops::Range;

/// Fails if `text` is another tool's file. `file` is the result of parsing it as flex, if that
/// succeeded.
pub(super) fn check(text: &str, file: Option<&File>) -> Result<(), Error> {
    let [head, middle, rest] = sections(text);
    // JFlex has Java code before its first `%%`, and rules after a second.
    let may_be_jflex = !rest.is_empty() && !head.iter().any(|it| it.text.starts_with(['%', '#']));
    let evidence = match file {
        Some(file) => lrlex_rule(file)
            .or_else(|| jflex_rules(text, file, &rest).filter(|_| may_be_jflex))
            .or_else(|| reflex_call(text, file)),
        None => lrlex_lines(&head, &middle)
            .or_else(|| middle.iter().find_map(jflex_line).filter(|_| may_be_jflex))
            .or_else(|| head.iter().find_map(reflex_line)),
    };
    evidence.map_or(Ok(()), |(span, cause)| Err(Error::new(cause).at(Some(span))))
}

/// A line that is not blank, without its indentation.
struct Line<'t> {
    text: &'t str,
    start: usize,
}

impl Line<'_> {
    fn span(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }
}

/// The span that identifies another tool, and the error message.
type Evidence = Option<(Range<usize>, String)>;

/// Splits `text` at its first two `%%` lines.
fn sections(text: &str) -> [Vec<Line<'_>>; 3] {
    let (mut sections, mut current, mut offset) = (<[Vec<_>; 3]>::default(), 0, 0);
    for line in text.split_inclusive('\n') {
        let indent = line.len() - line.trim_start().len();
        if line.starts_with("%%") && current < 2 {
            current += 1;
        } else if indent < line.len() {
            sections[current].push(Line { text: line.trim(), start: offset + indent });
        }
        offset += line.len();
    }
    sections
}

/// Returns the word after a leading `%`, and the rest of `text`.
fn directive(text: &str) -> Option<(&str, &str)> {
    let rest = text.strip_prefix('%')?;
    Some(
        rest.split_at(rest.bytes().take_while(|&b| b.is_ascii_alphanumeric() || b == b'_').count()),
    )
}

fn action_text(rule: &FlexRule) -> &str {
    rule.action.as_ref().map_or("|", |action| action.text.trim())
}

/// Returns whether `action` is one of lrlex's: `"NAME"` or `'NAME'`, perhaps after a change of
/// state such as `<+COMMENT>`.
fn is_quoted_name(action: &str) -> bool {
    match without_state(action).as_bytes() {
        [open @ (b'"' | b'\''), name @ .., close] => {
            open == close && !name.is_empty() && !name.contains(&b' ')
        }
        _ => false,
    }
}

fn without_state(action: &str) -> &str {
    action.strip_prefix('<').and_then(|rest| rest.split_once('>')).map_or(action, |(_, rest)| rest)
}

fn lrlex_evidence(span: Range<usize>) -> Evidence {
    Some((span, refusal_message("lrlex (grmtools)", "its actions are quoted names")))
}

fn lrlex_rule(file: &File) -> Evidence {
    lrlex_evidence(file.rules.iter().find(|rule| is_quoted_name(action_text(rule)))?.span.clone())
}

/// Detects lrlex in unparsed lines: by its header, or because every rule ends in a quoted name or a
/// lone `;`.
fn lrlex_lines<'t>(head: &[Line<'t>], rules: &[Line<'t>]) -> Evidence {
    if let Some(header) = head.iter().find(|line| line.text.starts_with("%grmtools")) {
        return Some((
            header.span(),
            refusal_message("lrlex (grmtools)", "it has a `%grmtools` header"),
        ));
    }
    let action = |line: &Line<'t>| line.text.rsplit_once([' ', '\t']).map_or("", |(_, last)| last);
    let mut rules = rules.iter().filter(|line| !line.text.starts_with("//"));
    let named = rules.clone().find(|line| is_quoted_name(action(line)))?;
    let is_lrlex = rules.all(|it| is_quoted_name(action(it)) || without_state(action(it)) == ";");
    lrlex_evidence(named.span()).filter(|_| is_lrlex)
}

fn jflex_evidence(span: Range<usize>) -> Evidence {
    Some((span, refusal_message("JFlex", "this declaration stands where flex has rules")))
}

/// Detects JFlex in a parsed file. It has options and macros where flex has rules, and rules where
/// flex has C code.
fn jflex_rules(text: &str, file: &File, rest: &[Line<'_>]) -> Evidence {
    let pattern = |rule: &FlexRule| &text[rule.span.clone()];
    let is_option = |rule: &FlexRule| directive(pattern(rule)).is_some_and(is_jflex_option);
    // As in `%class Words` or `Word = [a-z]+`.
    let has_value = |rule: &&FlexRule| match action_text(rule) {
        code if tokens::is_empty(code) => false,
        code if is_option(rule) => !code.contains([';', '{', '(', '|']),
        code => code.starts_with('=') && is_macro(&format!("{}=", pattern(rule))),
    };
    // One `%unicode` or `Word=[a-z]+` could be a flex rule without an action. It counts only if all
    // rules look so.
    let is_bare = |rule: &FlexRule| {
        tokens::is_empty(action_text(rule)) && (is_option(rule) || is_macro(pattern(rule)))
    };
    let Some(first) = file.rules.first() else {
        let start = after_comments(text, rest.first()?.start);
        let is_pattern = text[start..].starts_with(['<', '"', '[', '{', '(', '.', '\\']);
        let cause = refusal_message("JFlex", "this rule stands where flex has C code");
        return is_pattern.then_some((start..start + 1, cause));
    };
    let bare = file.rules.iter().all(is_bare).then_some(first);
    jflex_evidence(file.rules.iter().find(has_value).or(bare)?.span.clone())
}

fn jflex_line(line: &Line<'_>) -> Evidence {
    let declares = match directive(line.text) {
        Some((name, rest)) => {
            is_jflex_option((name, "")) && (rest == "{" || !rest.contains([';', '{', '|']))
        }
        None => is_macro(line.text) && !line.text.contains(';'),
    };
    jflex_evidence(line.span()).filter(|_| declares)
}

fn is_jflex_option((name, rest): (&str, &str)) -> bool {
    rest.is_empty() && is_jflex_directive(name)
}

/// Returns whether `text` begins with a name and `=`.
fn is_macro(text: &str) -> bool {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
    rest.len() < text.len() && rest.trim_start().starts_with('=')
}

fn after_comments(text: &str, start: usize) -> usize {
    let mut rest = &text[start..];
    while let Some(&(open, close)) =
        [("/*", "*/"), ("//", "\n")].iter().find(|it| rest.starts_with(it.0))
    {
        rest = rest[open.len()..].split_once(close).map_or("", |(_, after)| after).trim_start();
    }
    text.len() - rest.len()
}

fn reflex_line(line: &Line<'_>) -> Evidence {
    let (name, rest) = directive(line.text)?;
    let evidence = match name {
        "o" if rest.trim_start().starts_with(|c: char| c.is_ascii_alphabetic()) => "%o".to_owned(),
        "option" => {
            let unquoted = rest.split('"').step_by(2).flat_map(str::split_whitespace);
            let mut names = unquoted.filter_map(|word| word.split('=').next());
            format!("%option {}", names.find(|name| is_reflex_option(name))?)
        }
        _ if is_reflex_directive(name) || is_reflex_option(name) => format!("%{name}"),
        _ => return None,
    };
    Some((line.span(), reflex_message(&evidence)))
}

/// Detects RE-flex by an action that calls a method of its lexer class.
///
/// A header could declare a function of the same name. So the file must also have an escape that
/// only RE-flex reads as a class or a boundary, and must use none of flex's own names.
fn reflex_call(text: &str, file: &File) -> Evidence {
    if ["yytext", "YYText", "yyleng", "ECHO", "BEGIN"].iter().any(|name| text.contains(name)) {
        return None;
    }
    let has_escape = |span: &Range<usize>| {
        let pattern = text.get(span.clone()).unwrap_or_default().replace(r"\\", "");
        [r"\d", r"\s", r"\w"].iter().any(|escape| pattern.contains(escape))
            || pattern.contains(r"\<") && pattern.contains(r"\>")
    };
    let definitions = file.definitions.iter().filter_map(|(_, pattern)| pattern.span.as_ref());
    file.rules.iter().map(|rule| &rule.span).chain(definitions).find(|span| has_escape(span))?;
    ["text", "echo", "matcher"].into_iter().find_map(|name| {
        let rule = file.rules.iter().find(|rule| tokens::calls(action_text(rule), name))?;
        let is_declared = file.outer_code.iter().any(|code| code.text.contains(name));
        (!is_declared).then(|| (rule.span.clone(), reflex_message(&format!("{name}()"))))
    })
}
