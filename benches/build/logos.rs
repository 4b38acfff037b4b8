//! A grammar as a logos enum.

use crate::{grammar::Rule, pattern::portable};

/// Rust source of the function `logos_{name}`, which gives the digest of a text's tokens.
pub fn scanner(name: &str, rules: &[Rule]) -> String {
    let (mut skips, mut variants) = (String::new(), String::new());
    for (kind, rule) in rules.iter().enumerate() {
        let (pattern, priority) = (portable(&rule.syntax(), 0), rules.len() - kind);
        let arguments = format!("r\"(?-u){pattern}\", priority = {priority}, allow_greedy = true");
        match rule.skip {
            true => skips += &format!("#[logos(skip({arguments}))]\n"),
            false => variants += &format!("#[regex({arguments})] K{kind} = {kind},\n"),
        }
    }
    let token = format!("Token{}{}", name[..1].to_uppercase(), &name[1..]);
    format!(
        "#[allow(clippy::duplicated_attributes)]
        #[derive(logos::Logos)]
        #[logos(utf8 = false)]
        {skips} enum {token} {{ {variants} }}

        fn logos_{name}(text: &[u8]) -> u64 {{
            let (mut lexer, mut sum) = (logos::Lexer::<{token}>::new(text), 0);
            while let Some(Ok(kind)) = lexer.next() {{
                let span = lexer.span();
                sum = crate::digest::add(sum, kind as usize, span.start as u64, span.end as u64);
            }}
            sum
        }}\n"
    )
}
