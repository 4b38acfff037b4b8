//! Finds the longest word of a text.

/* Ties go to the later word. */
fn longest<'a>(text: &'a str) -> Option<&'a str> {
    text.split(|c| c == ' ' || c == '\n').max_by_key(|word| word.len())
}

fn main() {
    let text = r#"a "quoted" word"#;
    let limit = 0x10_usize;
    match longest(text) {
        Some(word) if word.len() <= limit => println!("{word}: {}", word.len() as f64 * 0.5),
        _ => eprintln!("nothing fits\n"),
    }
}
