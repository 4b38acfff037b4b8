//! Tells the files of JFlex, lrlex and RE-flex from those of flex.
//!
//! They share its extensions and its `%%`, so most would load and then give wrong tokens. The signs
//! that are used here would keep flex's output from compiling, or flex from making any.

use super::file::File;
use crate::Error;
use crate::error::Quoted;
use std::ops::Range;

const JFLEX_DIRECTIVES: &str = "16bit 7bit 8bit abstract apiprivate buffer byacc byaccj caseless char \
    class column ctorarg cup cup2 cupdebug cupsym debug eof eofclose eofthrow eofval extends final \
    full function ignorecase implements include init initthrow int integer intwrap line notunix \
    public standalone state states throws type unicode xstate xstates yyeof yylexthrow";
/// With `-` for `_`, since RE-flex takes both.
const REFLEX_OPTIONS: &str = "bison bison-cc bison-cc-namespace bison-cc-parser bison-complete class \
    ctorarg ctorinit do dotall exception find flex freespace graphs-file include indent lex lexer \
    matcher namespace params pattern permissive regexp-file tabs token-eof token-type unicode yy";
/// Options of flex as only RE-flex spells them.
const REFLEX_SPELLINGS: &str = "always_interactive bison_bridge bison_locations case_insensitive \
    extra_type header_file lex_compat never_interactive perf_report posix_compat tables_file";
const REFLEX_DIRECTIVES: &str = "begin class include init";

/// Whether flex lacks the option `name` and RE-flex has it.
pub(super) fn is_reflex_option(name: &str) -> bool {
    is_among(REFLEX_OPTIONS, &name.replace('_', "-")) || is_among(REFLEX_SPELLINGS, name)
}

pub(super) fn reflex(sign: &str) -> String {
    refusal("RE-flex", &format!("{} is none of flex's", Quoted(sign)))
}

/// Refuses `text` if it is another tool's. `file` is what it was read as, if that succeeded.
pub(super) fn check(text: &str, file: Option<&File>) -> Result<(), Error> {
    let [head, middle, rest] = sections(text);
    let found = lrlex(&head, &middle).or_else(|| jflex(&head, &middle, &rest, file)).or_else(
        || match file {
            Some(file) => reflex_call(text, &middle, file),
            // Reading may have stopped earlier, as at a `//` comment.
            None => head.iter().find_map(reflex_directive),
        },
    );
    found.map_or(Ok(()), |(line, cause)| Err(Error::new(cause).at(Some(line.place()))))
}

/// A line that is not blank, without its indentation.
struct Line<'t> {
    text: &'t str,
    start: usize,
    is_indented: bool,
}

impl Line<'_> {
    fn place(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    /// The word after a `%` that begins the line, and what follows it.
    fn directive(&self) -> Option<(&str, &str)> {
        let rest = self.text.strip_prefix('%')?;
        Some(rest.split_at(rest.bytes().take_while(u8::is_ascii_alphanumeric).count()))
    }

    fn is_comment(&self) -> bool {
        ["//", "/*", "* ", "*/", "**"].iter().any(|mark| self.text.starts_with(mark))
            || self.text == "*"
    }
}

type Sign<'l, 't> = Option<(&'l Line<'t>, String)>;

fn refusal(tool: &str, sign: &str) -> String {
    format!(
        "this looks like a file for {tool}, not flex: {sign}. Its patterns would mean something \
         else here, so write the rules as a TOML spec"
    )
}

fn is_among(words: &str, word: &str) -> bool {
    words.split(' ').any(|each| each == word)
}

fn sections(text: &str) -> [Vec<Line<'_>>; 3] {
    let (mut sections, mut current, mut offset) = (<[Vec<_>; 3]>::default(), 0, 0);
    for line in text.split_inclusive('\n') {
        let indent = line.len() - line.trim_start().len();
        if line.starts_with("%%") && current < 2 {
            current += 1;
        } else if indent < line.len() {
            let (text, start) = (line.trim(), offset + indent);
            sections[current].push(Line { text, start, is_indented: indent > 0 });
        }
        offset += line.len();
    }
    sections
}

/// Each rule of lrlex ends in a quoted name or a lone `;`. A quoted name is no C statement.
fn lrlex<'l, 't>(head: &'l [Line<'t>], rules: &'l [Line<'t>]) -> Sign<'l, 't> {
    let refuse = |line, sign| Some((line, refusal("lrlex (grmtools)", sign)));
    if let Some(header) = head.iter().find(|line| line.text.starts_with("%grmtools")) {
        return refuse(header, "it has a `%grmtools` header");
    }
    let action = |line: &Line<'t>| {
        let (_, last) = line.text.rsplit_once([' ', '\t'])?;
        let after_state = last.strip_prefix('<').and_then(|rest| rest.split_once('>'));
        Some(after_state.map_or(last, |(_, name)| name))
    };
    let is_name = |action: &str| match action.as_bytes() {
        [open @ (b'"' | b'\''), _, .., close] => open == close,
        _ => false,
    };
    let mut rules = rules.iter().filter(|line| !line.text.starts_with("//"));
    let is_rule = |line: &Line<'t>| action(line).is_some_and(|it| it == ";" || is_name(it));
    let named = rules.clone().find(|line| action(line).is_some_and(is_name))?;
    if rules.all(is_rule) { refuse(named, "its actions are quoted names") } else { None }
}

/// JFlex has options and macros where flex has rules, and rules where flex has C code.
fn jflex<'l, 't>(
    head: &[Line<'t>],
    middle: &'l [Line<'t>],
    rest: &'l [Line<'t>],
    file: Option<&File>,
) -> Sign<'l, 't> {
    let first_of_rest = rest.iter().find(|line| !line.is_comment())?;
    let has_flex_head = head.iter().any(|line| !line.is_indented && line.text.starts_with('%'));
    if has_flex_head || is_c(first_of_rest.text) {
        return None;
    }
    let entries = file.map(|file| &file.entries[..]);
    // Any other line is inside an action.
    let is_read_as_rule = |line: &Line<'t>| {
        entries.is_none_or(|all| all.binary_search_by_key(&line.start, |e| e.place.start).is_ok())
    };
    let declares = |line: &&Line<'t>| is_jflex_declaration(line) && is_read_as_rule(line);
    if let Some(line) = middle.iter().find(declares) {
        return Some((line, refusal("JFlex", "this declaration stands where flex has rules")));
    }
    let is_pattern = first_of_rest.text.starts_with(['<', '"', '[', '{', '(', '.', '\\']);
    (is_pattern && entries.is_some_and(<[_]>::is_empty))
        .then(|| (first_of_rest, refusal("JFlex", "this rule stands where flex has C code")))
}

/// `%class Words` or `Word = [a-z]+`. A flex rule for such text has C code after it.
fn is_jflex_declaration(line: &Line<'_>) -> bool {
    if let Some((name, rest)) = line.directive() {
        return is_among(JFLEX_DIRECTIVES, name)
            && (rest == "{" || !rest.contains([';', '{', '|']));
    }
    let rest = line.text.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
    let value = rest.trim_start().strip_prefix('=').filter(|_| rest.len() < line.text.len());
    value.is_some_and(|value| !value.is_empty() && !value.ends_with([';', '}', '{', '|', ',']))
}

/// Whether a line begins as C or C++ does outside a function.
fn is_c(line: &str) -> bool {
    const OPENERS: &str = "bool char class const enum extern inline int long main namespace static \
        struct template typedef unsigned using void";
    let word = line.split(|c: char| !c.is_ascii_alphanumeric()).next().unwrap_or_default();
    let is_rule = line[word.len()..].trim_start().starts_with('{') && line.ends_with('}');
    line.starts_with('#') || !is_rule && (is_among(OPENERS, word) || word.starts_with("yy"))
}

fn reflex_directive<'l, 't>(line: &'l Line<'t>) -> Sign<'l, 't> {
    let (name, rest) = line.directive().filter(|_| !line.is_indented)?;
    let sign = match name {
        "o" if rest.trim_start().starts_with(|c: char| c.is_ascii_alphabetic()) => "%o".to_owned(),
        "option" => {
            let unquoted = rest.split('"').step_by(2).flat_map(str::split_whitespace);
            let mut names = unquoted.filter_map(|word| word.split('=').next());
            format!("%option {}", names.find(|name| is_reflex_option(name))?)
        }
        _ if is_among(REFLEX_DIRECTIVES, name) || is_reflex_option(name) => format!("%{name}"),
        _ => return None,
    };
    Some((line, reflex(&sign)))
}

/// An action calls a method of RE-flex's lexer class, which the file does not declare, and nothing
/// uses flex's own names.
fn reflex_call<'l, 't>(text: &str, rules: &'l [Line<'t>], file: &File) -> Sign<'l, 't> {
    if ["yytext", "YYText", "yyleng", "ECHO", "BEGIN"].iter().any(|name| text.contains(name)) {
        return None;
    }
    ["text()", "echo()", "matcher()"].into_iter().find_map(|call| {
        let is_plain = |code: &str, name: &str| {
            let joins = |c: char| c.is_ascii_alphanumeric() || "_.>:".contains(c);
            code.match_indices(name).any(|(at, _)| !code[..at].ends_with(joins))
        };
        let mut actions = file.entries.iter().filter_map(|entry| entry.action.as_ref());
        let mut other_code = file.outer_code.iter().chain(&file.inner_code);
        let opening = call.trim_end_matches(')');
        let is_foreign = actions.any(|action| is_plain(&action.text, call))
            && !other_code.any(|code| code.text.contains(opening) || code.text.contains("class"));
        let line = rules.iter().find(|line| is_foreign && is_plain(line.text, call))?;
        Some((line, reflex(call)))
    })
}
