//! A grammar as logos enums, one for each mode.

use crate::{grammar::Grammar, pattern::portable};

/// Adds the token `kind` of `lexer` to `sum`.
const ADD: &str = "let span = lexer.span();
    sum = crate::digest::add(sum, kind as usize, span.start as u64, span.end as u64);";

/// Rust source of the module `logos_{name}`, whose `scan` gives the digest of a text's tokens.
pub fn scanner(name: &str, grammar: &Grammar) -> String {
    let enums: String = (0..grammar.modes.len()).map(|mode| tokens(grammar, mode)).collect();
    let scan = match grammar.modes.len() {
        1 => format!("while let Some(Ok(kind)) = lexer.next() {{ {ADD} }} sum"),
        _ => scan_with_modes(grammar),
    };
    format!(
        "mod logos_{name} {{
            {enums}
            pub fn scan(text: &[u8]) -> u64 {{
                let (mut lexer, mut sum) = (logos::Lexer::<Mode0>::new(text), 0);
                {scan}
            }}
        }}\n"
    )
}

/// The enum of one mode. A skipped rule that changes the mode is a variant, so the loop sees it.
fn tokens(grammar: &Grammar, mode: usize) -> String {
    let flags = if grammar.unicode { "(?u)" } else { "(?-u)" };
    let (mut skips, mut variants) = (String::new(), String::new());
    for (kind, rule) in grammar.live_rules(mode) {
        let (pattern, priority) = (portable(&grammar.syntax(rule), 0), grammar.rules.len() - kind);
        let arguments =
            format!("r\"{flags}{pattern}\", priority = {priority}, allow_greedy = true");
        match rule.skip && rule.effect.is_none() {
            true => skips += &format!("#[logos(skip({arguments}))]\n"),
            false => variants += &format!("#[regex({arguments})] K{kind} = {kind},\n"),
        }
    }
    format!(
        "#[allow(clippy::duplicated_attributes)]
        #[derive(Clone, Copy, logos::Logos)]
        #[logos(utf8 = false)]
        {skips} enum Mode{mode} {{ {variants} }}\n"
    )
}

/// Each mode has a loop, which runs until the mode changes. `morph` hands the lexer on.
fn scan_with_modes(grammar: &Grammar) -> String {
    let mode_loop = |mode: usize| {
        let changes = grammar.live_rules(mode).filter_map(|(kind, rule)| {
            let (effect, add) = (rule.effect?, if rule.skip { "" } else { ADD });
            Some(format!(
                "Some(Ok({binding}Mode{mode}::K{kind})) => {{
                    {add}
                    modes.apply(crate::grammar::Effect::{effect:?});
                    break lexer.morph();
                }}\n",
                binding = if rule.skip { "" } else { "kind @ " }
            ))
        });
        format!(
            "{mode} => {{
                let mut lexer = lexer.morph::<Mode{mode}>();
                loop {{
                    match lexer.next() {{
                        {changes}
                        #[allow(unreachable_patterns)]
                        Some(Ok(kind)) => {{ {ADD} }}
                        _ => return sum,
                    }}
                }}
            }}\n",
            changes = changes.collect::<String>()
        )
    };
    let loops: String = (0..grammar.modes.len()).map(mode_loop).collect();
    format!(
        "let mut modes = crate::peers::modes::ModeStack::default();
        loop {{ lexer = match modes.current() {{ {loops} _ => unreachable!() }}; }}"
    )
}
