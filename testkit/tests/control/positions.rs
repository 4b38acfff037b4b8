use crate::grammars::*;
use lexlift::{Position, Positions};
use proptest::prelude::*;

fn line_and_columns(position: Position) -> (u64, u64, u64) {
    (position.line(), position.column(), position.utf16_column())
}

fn naive_position(before: &[u8]) -> (u64, u64, u64) {
    let lines: Vec<&[u8]> = before.split(|&byte| byte == b'\n').collect();
    let last = String::from_utf8_lossy(lines[lines.len() - 1]);
    (lines.len() as u64, 1 + last.chars().count() as u64, 1 + last.encode_utf16().count() as u64)
}

#[test]
fn both_line_ends_give_the_same_positions() {
    for text in ["a\n\té🦀b\n", "a\r\n\té🦀b\r\n"] {
        let mut positions = Positions::new(text);
        assert_eq!(line_and_columns(positions.at(text.find('b').unwrap())), (2, 4, 5));
        assert_eq!(line_and_columns(positions.at(1)), (1, 2, 2));
        assert_eq!(line_and_columns(positions.at(usize::MAX)), (3, 1, 1));
    }
    assert_eq!(Positions::new("a\rb").at(2).to_string(), "1:3");
    assert_eq!(Positions::new("").at(0).to_string(), "1:1");
}

#[test]
fn every_edge_of_utf8_counts_as_lossy_decoding_does() {
    let leads = [b'a', 0x80, 0xC1, 0xC2, 0xDF, 0xE0, 0xE1, 0xED, 0xEF, 0xF0, 0xF1, 0xF4, 0xF5];
    for lead in leads {
        for second in [0x7F, 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC0] {
            for padding in [0, 1, 20, 96, 97, 98] {
                let text = [vec![b'x'; padding], vec![lead, second, 0x80, 0xBF, 0x80]].concat();
                for offset in padding..=text.len() {
                    let found = line_and_columns(Positions::new(&text).at(offset));
                    assert_eq!(found, naive_position(&text[..offset]), "{text:x?} at {offset}");
                }
            }
        }
    }
}

#[test]
fn positions_in_a_long_line_are_fast_in_both_directions() {
    // Counting from the start of the line each time would read 100 GB.
    let text = "é🦀 ".repeat(200_000);
    let mut positions = Positions::new(&text);
    let backwards = (0..200_000).rev().step_by(997);
    for index in (0..200_000).chain(backwards) {
        assert_eq!(
            line_and_columns(positions.at(7 * index as usize)),
            (1, 3 * index + 1, 4 * index + 1)
        );
    }
}

#[test]
fn a_stream_counts_positions_between_rare_queries() {
    let text = "one two\r\n".repeat(40_000) + &" ".repeat(300_000) + "é;";
    for lexer in engines(words()) {
        let mut reader = lexer.reader(text.as_bytes()).with_positions();
        while !reader.next_token().unwrap().unwrap().is_error() {}
        assert_eq!(reader.position(text.len() as u64 - 3).unwrap().to_string(), "40001:300001");
        assert_eq!((reader.position(0), reader.position(u64::MAX)), (None, None));
    }
}

#[test]
fn a_stream_that_has_not_counted_from_the_start_has_no_positions() {
    let text = "word\n".repeat(1000);
    let lexer = words().build().unwrap();
    let mut reader = lexer.reader(chunked(text.as_bytes(), &[100]));
    for _ in 0..900 {
        assert_eq!(reader.next_token().unwrap().unwrap().position(), None);
    }
    assert_eq!(reader.with_positions().next_token().unwrap().unwrap().position(), None);
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn offsets_in_any_order_agree_with_counting(
        runs in prop::collection::vec((mixed_input(3), 1..400usize), 1..12),
        jumps in prop::collection::vec((any::<prop::sample::Index>(), 0..40usize), 1..12),
    ) {
        let text: Vec<u8> = runs.iter().flat_map(|(fragment, times)| fragment.repeat(*times)).collect();
        let mut positions = Positions::new(&text);
        for (jump, step) in jumps {
            for offset in (jump.index(text.len() + 1)..=text.len()).step_by(step + 1).take(4) {
                prop_assert_eq!(line_and_columns(positions.at(offset)), naive_position(&text[..offset]));
            }
        }
    }

    #[test]
    fn streams_agree_with_slices(text in mixed_input(400), sizes in chunk_sizes(), every in 1..9u64) {
        let mut reader = MIXED_LEXERS[0].reader(chunked(&text, &sizes)).with_positions();
        let mut positions = Positions::new(&text);
        while let Some(token) = reader.next_token().unwrap() {
            let (start, end) = (token.span().start as usize, token.span().end as usize);
            if token.span().start % every == 0 {
                prop_assert_eq!(token.end_position(), Some(positions.at(end)));
                prop_assert_eq!(token.position(), Some(positions.at(start)));
            }
            prop_assert!(text[..start].ends_with(token.text_before()));
            prop_assert!(token.text_before().len() >= start.min(256));
            prop_assert!(text[end..].starts_with(token.text_after()));
        }
    }
}
