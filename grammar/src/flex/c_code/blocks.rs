//! Finds where a block of C code ends, as flex does: it counts braces, and does not recognize `//`
//! comments.

use crate::error::Error;
use crate::flex::input::Input;

/// C code, and the line on which it starts.
#[derive(Clone, Default)]
pub(in crate::flex) struct Code {
    pub line: usize,
    pub text: String,
}

impl Code {
    fn new(line: usize, text: &[u8]) -> Self {
        Code { line, text: String::from_utf8_lossy(text.trim_ascii_end()).into_owned() }
    }
}

/// Takes the rest of the file.
pub(in crate::flex) fn remainder(input: &mut Input<'_>) -> Code {
    Code::new(input.line(), &std::iter::from_fn(|| input.bump()).collect::<Vec<u8>>())
}

/// Takes whole lines while `predicate` holds at their start.
pub(in crate::flex) fn lines(
    input: &mut Input<'_>,
    mut predicate: impl FnMut(&Input<'_>) -> bool,
) -> Code {
    let (line, mut text) = (input.line(), Vec::new());
    while input.peek(0).is_some() && predicate(input) {
        text.append(&mut input.take_line());
    }
    Code::new(line, &text)
}

/// Takes the code after `%top{`, up to the matching brace.
pub(in crate::flex) fn top(input: &mut Input<'_>) -> Result<Code, Error> {
    let (line, mut text, mut depth) = (input.line(), Vec::new(), 1_usize);
    loop {
        let byte = input.bump().ok_or_else(|| input.error("this `%top{` is never closed"))?;
        depth = depth + usize::from(byte == b'{') - usize::from(byte == b'}');
        if depth == 0 {
            return Ok(Code::new(line, &text));
        }
        text.push(byte);
    }
}

/// Takes the code after a `%{` in the rules section, and skips the rest of the line that holds
/// `%}`.
pub(in crate::flex) fn percent_block(input: &mut Input<'_>) -> Result<Code, Error> {
    let (line, mut text) = (input.line(), Vec::new());
    while !input.looking_at("%}") {
        match input.looking_at("/*") {
            true => text.append(&mut comment(input)?),
            false => text.push(input.bump().ok_or_else(|| input.error("this `%{` has no `%}`"))?),
        }
    }
    input.take_line();
    Ok(Code::new(line, &text))
}

/// Takes the rest of the line, and further lines while a brace or a comment is open.
pub(in crate::flex) fn action(input: &mut Input<'_>) -> Result<Code, Error> {
    input.skip_blanks();
    input.begin_token();
    let (line, mut text, mut depth) = (input.line(), Vec::new(), 0_isize);
    loop {
        if input.looking_at("/*") {
            text.append(&mut comment(input)?);
            continue;
        }
        let byte = input.bump().ok_or_else(|| input.error("a `{` in this action has no `}`"))?;
        text.push(byte);
        match byte {
            b'{' => depth += 1,
            b'}' => depth -= 1,
            b'"' | b'\'' => quoted(input, byte, &mut text),
            b'\n' if depth <= 0 => return Ok(Code::new(line, &text)),
            _ => {}
        }
    }
}

/// Takes the `/* */` comment at the cursor.
pub(in crate::flex) fn comment(input: &mut Input<'_>) -> Result<Vec<u8>, Error> {
    let end = (2..).find(|&at| input.matches_at(at, "*/") || input.peek(at).is_none());
    match end.filter(|&at| input.peek(at).is_some()) {
        Some(end) => Ok(input.take(end + 2)),
        None => {
            input.begin_token();
            input.skip(2);
            Err(input.error("this comment is never closed"))
        }
    }
}

/// Appends the rest of a string or character literal to `text`. The end of the line also closes it.
fn quoted(input: &mut Input<'_>, quote: u8, text: &mut Vec<u8>) {
    while let Some(byte) = input.peek(0).filter(|&byte| byte != b'\n') {
        text.append(&mut input.take(if byte == b'\\' { 2 } else { 1 }));
        if byte == quote {
            break;
        }
    }
}
