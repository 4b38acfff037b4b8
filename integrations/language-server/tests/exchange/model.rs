//! What an editor should see, worked out from a full scan and a character at a time.

use lexlift::Lexer;
use lsp_types::Position;

/// The line, column, length and type of a semantic token.
pub type Decoded<'a> = (u32, u32, u32, &'a str);

pub fn decode<'a>(data: &[u32], legend: &'a [String]) -> Vec<Decoded<'a>> {
    let (mut line, mut column) = (0, 0);
    let decode = |part: &[u32]| {
        column = if part[0] == 0 { column + part[1] } else { part[1] };
        line += part[0];
        (line, column, part[2], legend[part[3] as usize].as_str())
    };
    data.chunks(5).map(decode).collect()
}

/// Returns each offset at which a cursor can be, with its position. None is within CRLF.
pub fn cursors(text: &str) -> Vec<(usize, Position)> {
    let mut position = Position::default();
    let mut cursors = vec![(0, position)];
    for (offset, c) in text.char_indices().filter(|&(at, _)| !text[at..].starts_with("\r\n")) {
        position = match c {
            '\r' | '\n' => Position::new(position.line + 1, 0),
            _ => Position::new(position.line, position.character + c.len_utf16() as u32),
        };
        cursors.push((offset + c.len_utf8(), position));
    }
    cursors
}

pub fn expected(lexer: &Lexer, text: &str) -> Vec<Decoded<'static>> {
    let tokens = Vec::from_iter(lexer.scan().skipped(true).tokens(text));
    let (mut parts, mut open) = (Vec::<Decoded<'_>>::new(), None);
    for pair in cursors(text).windows(2) {
        let ((offset, at), (_, next)) = (pair[0], pair[1]);
        let index = tokens.partition_point(|token| token.span().end <= offset);
        let token_type = match lexer.name(tokens[index].kind()) {
            _ if next.line > at.line => continue,
            "SPACE" | "line_5" => continue,
            "BLOCK_COMMENT" | "LINE_COMMENT" => "comment",
            "IF" => "keyword",
            "CALL" => "call",
            "NUMBER" => "number",
            "NAME" => "variable",
            "OPEN" => "operator",
            "QUOTE" | "STRING" => "string",
            "BYTE" => "byte",
            _ => "error",
        };
        if open.replace((index, at.line)) != Some((index, at.line)) {
            parts.push((at.line, at.character, 0, token_type));
        }
        parts.last_mut().unwrap().2 += next.character - at.character;
    }
    parts
}
