//! Tokens and positions by offset.

use crate::{c_rules, lexers};
use lexlift::{Positions, Rule};

#[test]
fn tokens_are_found_by_offset_and_by_index() {
    for lexer in lexers(&c_rules().rule(Rule::at_end("END")), Some(1)) {
        let document = lexer.document("ab /* */ /* */ c+d");
        let at = |offset| document.token_at(offset).map(|token| token.text());
        assert_eq!(
            [0, 1, 2, 5, 15, 17].map(at),
            [Some("ab"), Some("ab"), None, None, Some("c"), Some("d")]
        );
        assert_eq!([18, 19, usize::MAX].map(at), [None; 3]);
        let within = |start: usize, end: usize| document.tokens_in(start..end).indices();
        assert_eq!(
            [within(1, 16), within(2, 15), within(1, 1), within(16, 16)],
            [0..2, 1..1, 0..1, 2..2]
        );
        assert_eq!([within(17, 18), within(18, 18), within(0, usize::MAX)], [3..5, 4..5, 0..5]);
        assert_eq!([within(16, 1).len(), within(19, 30).len()], [0, 0]);

        let mut tokens = document.tokens();
        assert_eq!(tokens.nth(1).unwrap().text(), "c");
        assert_eq!(tokens.nth_back(1).unwrap().text(), "d");
        assert_eq!((tokens.len(), tokens.clone().last().unwrap().text()), (1, "+"));
        assert_eq!((tokens.nth(usize::MAX), tokens.next_back()), (None, None));
    }
}

#[test]
fn an_offset_is_found_for_any_line_and_column() {
    let document = c_rules().build().unwrap().document("a🦀b\r\n\nc\rd");
    let on_line = |line| [0, 1, 2, 3, 4, 5, u64::MAX].map(|column| document.offset(line, column));
    assert_eq!(on_line(1), [0, 0, 1, 1, 5, 6, 6]);
    assert_eq!(on_line(0), on_line(1));
    assert_eq!(on_line(2), [8; 7]);
    assert_eq!(on_line(3), [9, 9, 10, 11, 12, 12, 12]);
    assert_eq!([on_line(4), on_line(u64::MAX)], [[12; 7]; 2]);
    assert_eq!(document.position(usize::MAX).to_string(), "3:4");
}

#[test]
fn positions_follow_edits_of_long_and_short_lines() {
    let lexer = c_rules().build().unwrap();
    let mut document = lexer.document("é🦀 ab ".repeat(2000) + &"x\r\n".repeat(3000));
    let (long_line, lines) = ("🦀 é".repeat(900), "é\r\n".repeat(1500));
    for step in 0..120 {
        let text = document.text();
        let start = text.floor_char_boundary(step * 7919 % text.len());
        let end = text.ceil_char_boundary(start + [0, 1, 9000, 3, 0, 2500, 0][step % 7]);
        document.edit(start..end, ["\n", "🦀", &long_line, "", &lines, "a"][step % 6]);
        let (text, mut positions) = (document.text(), Positions::new(document.text()));
        for offset in (0..=text.len()).step_by(1009).map(|at| text.floor_char_boundary(at)) {
            let position = document.position(offset);
            assert_eq!(position, positions.at(offset), "step {step}");
            let back = document.offset(position.line(), position.utf16_column());
            assert!(back == offset || text[back..].starts_with("\r\n") && back + 1 == offset);
        }
    }
}
