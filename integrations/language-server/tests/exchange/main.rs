//! Real exchanges with the binary.

mod client;
mod model;

use client::{Client, URI, data};
use fastrand::Rng;
use lsp_server::ErrorCode;
use lsp_types::{Position, Range};
use model::decode;
use serde_json::{Value, json};

const FRAGMENTS: [&str; 20] = [
    "a", "if", "12", " ", " ", "\n", "\n", "\r", "\r", "\r\n", "/*", "*/", "#", "\"", "(", "é",
    "🦀", "𝒳", "?", "\u{feff}",
];

fn change(start: (u32, u32), end: (u32, u32), text: &str) -> Value {
    let range = Range::new(Position::new(start.0, start.1), Position::new(end.0, end.1));
    json!({ "range": range, "text": text })
}

#[test]
fn tokens_are_cut_at_each_kind_of_line_end_and_measured_in_utf16() {
    let mut client = Client::start("characters.toml");
    assert_eq!(client.capabilities["textDocumentSync"], 2);
    let provider = &client.capabilities["semanticTokensProvider"];
    assert_eq!((&provider["range"], &provider["full"]["delta"]), (&json!(true), &json!(true)));
    client.open(URI, "if 𝒳 /*🦀\r\n\nb\rc*/ 12\r?");
    client.full();
    let expected = [
        (0, 0, 2, "keyword"),
        (0, 3, 2, "variable"),
        (0, 6, 4, "comment"),
        (2, 0, 1, "comment"),
        (3, 0, 3, "comment"),
        (3, 4, 2, "number"),
        (4, 0, 1, "error"),
    ];
    assert_eq!(decode(&client.data, &client.legend()), expected);
    let range = client.tokens("range", URI, change((2, 0), (3, 4), ""));
    assert_eq!(decode(&data(&range), &client.legend()), expected[3..5]);
    client.stop();
}

fn random_text(rng: &mut Rng, max_fragments: usize) -> String {
    (0..rng.usize(..=max_fragments)).map(|_| rng.choice(FRAGMENTS).unwrap()).collect()
}

/// Returns a range of up to `max_length` characters, in bytes and as the protocol has it.
fn random_range(rng: &mut Rng, text: &str, max_length: usize) -> (std::ops::Range<usize>, Range) {
    let cursors = model::cursors(text);
    let first = rng.usize(..cursors.len());
    let last = rng.usize(first..cursors.len().min(first + max_length + 1));
    let [start, end] = [first, last].map(|index| {
        let (offset, mut position) = cursors[index];
        let ends_line = cursors.get(index + 1).is_none_or(|next| next.1.line > position.line);
        position.character += if ends_line { rng.u32(..3) } else { 0 };
        (offset, position)
    });
    (start.0..end.0, Range::new(start.1, end.1))
}

fn random_change(rng: &mut Rng, text: &mut String, size: usize) -> Value {
    if rng.usize(..60) == 0 {
        *text = random_text(rng, size);
        return json!({ "text": text });
    }
    let ((span, range), replacement) = (random_range(rng, text, 4), random_text(rng, 3));
    text.replace_range(span, &replacement);
    json!({ "range": range, "text": replacement })
}

#[test]
fn after_each_random_edit_the_deltas_add_up_to_a_fresh_answer() {
    for (spec, size, rounds) in
        [("characters.toml", 100, 800), ("bytes.l", 100, 400), ("characters.toml", 8000, 60)]
    {
        let lexer = lexlift::Builder::from_path(client::spec(spec)).unwrap().build().unwrap();
        let (mut client, mut rng) = (Client::start(spec), Rng::with_seed(1));
        let mut text: String = (0..size / 2).map(|_| rng.choice(FRAGMENTS).unwrap()).collect();
        let legend = client.legend();
        client.open(URI, &text);
        client.full();
        for _ in 0..rounds {
            let before = text.clone();
            let changes = (0..rng.usize(..4)).map(|_| random_change(&mut rng, &mut text, size));
            let changes = Vec::from_iter(changes);
            let context = format!("{spec}: {before:?} with {}", json!(changes));
            client.change(&changes);
            client.delta();
            let mut expected = model::expected(&lexer, &text);
            assert_eq!(decode(&client.data, &legend), expected, "{context}");

            client.open("file:///fresh", &text);
            let fresh = client.tokens("full", "file:///fresh", json!({}));
            assert_eq!(client.data, data(&fresh), "{context}");

            let (span, range) = random_range(&mut rng, &text, 30);
            expected.retain(|&(line, column, length, _)| {
                let (start, end) =
                    (Position::new(line, column), Position::new(line, column + length));
                !span.is_empty() && start < range.end && range.start < end
            });
            let found = data(&client.tokens("range", URI, json!({ "range": range })));
            assert_eq!(decode(&found, &legend), expected, "{context}, {range:?}");
        }
        client.stop();
    }
}

#[test]
fn a_small_edit_of_a_large_file_has_a_small_delta() {
    let mut client = Client::start("characters.toml");
    client.open(URI, &"if a 12\r\n".repeat(5000));
    client.full();
    assert_eq!((client.data.len(), client.delta()), (75_000, 0));
    client.change(&[change((2500, 3), (2500, 4), "b\nc")]);
    let size = client.delta();
    assert!((1..60).contains(&size), "{size}");
    assert_eq!(client.data.len(), 75_005);
    client.stop();
}

#[test]
fn a_delta_from_an_unknown_result_is_a_full_answer() {
    let mut client = Client::start("characters.toml");
    client.open(URI, "a");
    client.full();
    client.open(URI, "a b");
    client.tokens("full", URI, json!({}));
    let result = client.tokens("full/delta", URI, json!({ "previousResultId": client.result_id }));
    assert_eq!(data(&result).len(), 10);
    client.stop();
}

#[test]
fn odd_ranges_are_moved_into_the_text() {
    let mut client = Client::start("characters.toml");
    client.open(URI, "a\r𝒳 b");
    let beyond = (u32::MAX, u32::MAX);
    let (reversed, within_character) = (change((1, 4), (1, 3), "1"), change((1, 1), (1, 1), ""));
    client.change(&[reversed, within_character, change(beyond, beyond, "2")]);
    client.full();
    let expected = [(0, 0, 1, "variable"), (1, 0, 2, "variable"), (1, 3, 2, "number")];
    assert_eq!(decode(&client.data, &client.legend()), expected);
    client.stop();
}

#[test]
fn bad_messages_do_not_end_the_server() {
    let mut client = Client::start("characters.toml");
    let closed = json!({ "textDocument": { "uri": URI } });
    client.open(URI, "a");
    client.notify("textDocument/didClose", closed.clone());
    client.change(&[change((0, 0), (0, 0), "b")]);
    client.notify("textDocument/didOpen", json!(7));
    for (method, params, code) in [
        ("textDocument/semanticTokens/full", closed, ErrorCode::InvalidParams),
        ("textDocument/semanticTokens/range", json!({}), ErrorCode::InvalidParams),
        ("textDocument/hover", json!({}), ErrorCode::MethodNotFound),
    ] {
        assert_eq!(client.request(method, params).unwrap_err().code, code as i32);
    }
    client.stop();
}

#[test]
fn a_missing_spec_is_reported() {
    let output = client::command("missing.toml").output().unwrap();
    assert!(!output.status.success());
    assert!(String::from_utf8_lossy(&output.stderr).contains("missing.toml: cannot read the spec"));
}

#[test]
fn the_reason_for_a_broken_connection_is_reported() {
    let reason = |bytes| Client::start("characters.toml").break_off(bytes);
    assert!(reason(&b"Content-Length: 5\r\n\r\n{oops"[..]).contains("malformed"));
    assert!(reason(b"").contains("without a shutdown"));
}
