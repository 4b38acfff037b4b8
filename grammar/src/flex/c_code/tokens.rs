//! A rough tokenizer for C: enough to tell names from comments and literals.

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::flex) enum Category {
    Name,
    /// A number or a character literal.
    Constant,
    /// A whole preprocessor line.
    Directive,
    Other,
}

#[derive(Clone, Copy)]
pub(in crate::flex) struct Token<'c> {
    pub category: Category,
    pub text: &'c str,
    pub line: usize,
    /// Whether it lies between an `#if`, `#ifdef` or `#ifndef` and its `#endif`.
    pub is_in_ifdef: bool,
}

impl<'c> Token<'c> {
    /// Returns the text after the `#`, if this is a directive.
    pub fn directive(&self) -> Option<&'c str> {
        (self.category == Category::Directive).then(|| self.text[1..].trim_start())
    }
}

/// Returns the tokens of `code`, which starts on `line`. A `#` begins a directive only if
/// `has_directives`.
pub(in crate::flex) fn tokenize(
    code: &str,
    mut line: usize,
    has_directives: bool,
) -> Vec<Token<'_>> {
    let (mut tokens, mut rest, mut ifdef_depth) = (Vec::new(), code, 0_usize);
    while !rest.is_empty() {
        let (category, length) = next_token(rest.as_bytes(), has_directives);
        let (text, after) = rest.split_at(rest.ceil_char_boundary(length));
        if let Some(category) = category {
            let token = Token { category, text, line, is_in_ifdef: ifdef_depth > 0 };
            let is = |word: &str| token.directive().is_some_and(|text| text.starts_with(word));
            ifdef_depth = (ifdef_depth + usize::from(is("if"))).saturating_sub(is("endif").into());
            tokens.push(token);
        }
        line += text.bytes().filter(|&byte| byte == b'\n').count();
        rest = after;
    }
    tokens
}

/// Returns the category and length of the first token. White space and comments have no category.
fn next_token(code: &[u8], has_directives: bool) -> (Option<Category>, usize) {
    let word = || code.iter().take_while(|&&b| b.is_ascii_alphanumeric() || b == b'_').count();
    match code {
        [b'/', b'*', ..] => (None, comment_length(code)),
        [b'/', b'/', ..] => (None, length_until(code, b'\n')),
        [b'\\', b'\n', ..] | [b' ' | b'\t'..=b'\r', ..] => (None, 1),
        [b'#', ..] if has_directives => (Some(Category::Directive), directive_length(code)),
        [b'"', ..] => (Some(Category::Other), length_until(code, b'"')),
        [b'\'', ..] => (Some(Category::Constant), length_until(code, b'\'')),
        [b'0'..=b'9', ..] => (Some(Category::Constant), word()),
        [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => (Some(Category::Name), word()),
        [b':', b':', ..] | [b'-', b'>', ..] | [b'=', b'=', ..] => (Some(Category::Other), 2),
        _ => (Some(Category::Other), 1),
    }
}

fn comment_length(code: &[u8]) -> usize {
    memchr::memmem::find(&code[2..], b"*/").map_or(code.len(), |end| end + 4)
}

/// Returns the length up to and including the next `end` or line feed that no backslash escapes.
/// The first byte is not examined.
fn length_until(code: &[u8], end: u8) -> usize {
    let mut at = 1;
    while let Some(&byte) = code.get(at) {
        at += if byte == b'\\' { 2 } else { 1 };
        if byte == end || byte == b'\n' {
            break;
        }
    }
    at.min(code.len())
}

fn directive_length(code: &[u8]) -> usize {
    let mut at = 1;
    while at < code.len() && code[at] != b'\n' {
        let rest = &code[at..];
        let length = if rest.starts_with(b"\\\n") { 2 } else { next_token(rest, false).1 };
        at += length;
        if rest[0] != b'\\' && code[at - 1] == b'\n' {
            break;
        }
    }
    at
}

/// Returns the text of each token, for use in slice patterns.
pub(in crate::flex) fn texts<'c>(tokens: &[Token<'c>]) -> Vec<&'c str> {
    tokens.iter().map(|token| token.text).collect()
}

/// Returns 1 for an opening bracket, -1 for a closing one, and otherwise 0.
pub(in crate::flex) fn depth_change(text: &str) -> isize {
    match text {
        "(" | "[" | "{" => 1,
        ")" | "]" | "}" => -1,
        _ => 0,
    }
}

/// Returns `tokens` without the parentheses that begin and end them.
pub(in crate::flex) fn strip_parentheses<'t, 'c>(mut tokens: &'t [Token<'c>]) -> &'t [Token<'c>] {
    while let [Token { text: "(", .. }, inner @ .., Token { text: ")", .. }] = tokens {
        tokens = inner;
    }
    tokens
}

/// Returns whether `code` is only white space and comments.
pub(in crate::flex) fn is_empty(code: &str) -> bool {
    tokenize(code, 1, true).is_empty()
}

/// Returns whether `code` calls `name()`, and not as a member.
pub(in crate::flex) fn calls(code: &str, name: &str) -> bool {
    let tokens = tokenize(code, 1, true);
    let is_member = |at: usize| at > 0 && matches!(tokens[at - 1].text, "." | "->" | "::");
    let is_call = |three: &[Token<'_>]| texts(three) == [name, "(", ")"];
    tokens.windows(3).enumerate().any(|(at, three)| is_call(three) && !is_member(at))
}

/// Returns whether `(` follows the token at index `at`.
pub(in crate::flex) fn is_call(tokens: &[Token<'_>], at: usize) -> bool {
    tokens.get(at + 1).is_some_and(|next| next.text == "(")
}
