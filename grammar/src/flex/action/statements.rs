//! Splits an action into statements, and recognizes those whose meaning is certain.

use crate::flex::c_code::tokens::{Category, Token, depth_change, strip_parentheses, texts};
use crate::flex::conditions::Conditions;
use crate::spec::ModeChange;

/// The longest constant that names a kind. Every rule that shares an action gets a copy of the
/// name.
const MAX_KIND_LENGTH: usize = 256;

/// Returns the outermost statements, without their `;`. A bare block is split too; the block of an
/// `if` or a loop stays in its statement.
pub(super) fn split<'t, 'c>(mut tokens: &'t [Token<'c>]) -> Vec<&'t [Token<'c>]> {
    let mut statements = Vec::new();
    while let [first, rest @ ..] = tokens {
        if matches!(first.text, "{" | "}" | ";") {
            tokens = rest;
            continue;
        }
        let mut depth = 0;
        let ends = |token: &Token<'_>| {
            depth += depth_change(token.text);
            depth <= 0 && matches!(token.text, ";" | "}")
        };
        let (statement, rest) =
            tokens.split_at(tokens.iter().position(ends).unwrap_or(tokens.len()));
        statements.push(statement);
        tokens = rest;
    }
    statements
}

/// Returns whether `tokens` hold a jump out of the action.
pub(super) fn may_exit(tokens: &[Token<'_>]) -> bool {
    tokens.iter().any(|token| matches!(token.text, "return" | "goto")) || may_break_out(tokens)
}

/// Returns whether `tokens` hold a `break` or `continue` that leaves the action.
pub(super) fn may_break_out(tokens: &[Token<'_>]) -> bool {
    jumps_out(tokens, &["break", "YY_BREAK"], &["for", "while", "do", "switch"])
        || jumps_out(tokens, &["continue"], &["for", "while", "do"])
}

/// Returns whether one of `jumps` lies outside every statement that begins with one of `enclosers`.
fn jumps_out(tokens: &[Token<'_>], jumps: &[&str], enclosers: &[&str]) -> bool {
    let (mut depth, mut enclosed_from) = (0, None);
    tokens.iter().any(|token| {
        depth += depth_change(token.text);
        if enclosers.contains(&token.text) {
            enclosed_from.get_or_insert(depth);
        } else if matches!(token.text, ";" | "}") {
            enclosed_from.take_if(|from| depth <= *from);
        }
        enclosed_from.is_none() && jumps.contains(&token.text)
    })
}

/// Returns the mode change that is the whole of `statement`, if its target is known.
pub(super) fn mode_change(
    statement: &[Token<'_>],
    conditions: &Conditions,
) -> Option<ModeChange<usize>> {
    let (call, arguments) = statement.split_first()?;
    let number = |name: &str| if name == "0" { Some(0) } else { conditions.number(name) };
    let is_simple = |rest: &[&str]| rest.iter().all(|text| depth_change(text) == 0);
    // A reentrant scanner passes `yyscanner` as the last argument.
    match (call.text, &texts(strip_parentheses(arguments))[..]) {
        ("BEGIN" | "yybegin", [target]) | ("yybegin", [target, ",", _]) => {
            number(target).map(ModeChange::Begin)
        }
        ("yy_push_state", [target]) => number(target).map(ModeChange::Push),
        ("yy_push_state", [target, ",", rest @ ..]) if is_simple(rest) => {
            number(target).map(ModeChange::Push)
        }
        ("yy_pop_state", rest) if is_simple(rest) => Some(ModeChange::Pop),
        _ => None,
    }
}

/// Returns the first argument of `call`, if it is a start condition. A function from another file
/// that is given one probably changes the mode.
pub(super) fn condition_passed<'c>(call: &[Token<'c>], conditions: &Conditions) -> Option<&'c str> {
    let [name, Token { text: "(", .. }, argument, Token { text: ")" | ",", .. }, ..] = call else {
        return None;
    };
    let is_keyword = matches!(name.text, "if" | "while" | "switch" | "case" | "sizeof");
    let is_function = name.category == Category::Name && !is_keyword;
    conditions.number(argument.text).filter(|_| is_function).map(|_| argument.text)
}

pub(super) fn is_more(statement: &[Token<'_>]) -> bool {
    matches!(texts(statement)[..], ["yymore", "(", ")"] | ["yymore", "(", "yyscanner", ")"])
}

/// Returns the text of `value` if it is a constant: `X`, `token::X`, `'+'`, `42` or `-1`.
pub(super) fn constant(value: &[Token<'_>]) -> Option<String> {
    let value = strip_parentheses(value);
    let is_path = |path: &[Token<'_>]| {
        let separates = |pair: &[Token<'_>]| (pair[0].text == "::") != (pair[1].text == "::");
        path.last().is_some_and(|last| last.category == Category::Name)
            && path.iter().all(|token| token.category == Category::Name || token.text == "::")
            && path.windows(2).all(separates)
    };
    let is_constant = match value {
        [Token { text: "yyleng" | "yylineno" | "YY_START" | "YYSTATE", .. }] => false,
        [Token { category: Category::Constant, .. }] => true,
        [Token { text: "-", .. }, Token { category: Category::Constant, .. }] => true,
        path => is_path(path),
    };
    is_constant.then(|| texts(value).concat()).filter(|name| name.len() <= MAX_KIND_LENGTH)
}

/// Returns whether `tokens` declare or assign `name`, which is then not a constant.
pub(super) fn is_variable(name: &str, tokens: &[Token<'_>]) -> bool {
    tokens.windows(2).any(|pair| {
        let declares = pair[0].category == Category::Name
            && !matches!(pair[0].text, "return" | "case" | "else");
        (pair[1].text == name && declares) || (pair[0].text == name && pair[1].text == "=")
    })
}
