//! Chooses the type of each rule's tokens, by which an editor colours them.

use lexlift::{Lexer, Rule, Token};
use lsp_types::{SemanticTokenType, SemanticTokensLegend};

/// Types that every editor knows, each with words to look for in the name of a rule.
const STANDARD_TYPES: [(&str, &[&str]); 5] = [
    ("comment", &["comment"]),
    ("keyword", &["kw", "keyword"]),
    ("string", &["string", "char", "quote"]),
    ("number", &["number", "int", "integer", "float", "hex"]),
    ("variable", &["name", "ident", "identifier"]),
];

pub struct Legend {
    /// The first is that of unmatched text.
    types: Vec<String>,
    /// For each rule, an index into `types`.
    by_rule: Vec<Option<u32>>,
}

impl Legend {
    pub fn new(lexer: &Lexer) -> Self {
        let mut types = vec!["error".to_owned()];
        let mut number = |name: String| {
            types.iter().position(|known| *known == name).unwrap_or_else(|| {
                types.push(name);
                types.len() - 1
            }) as u32
        };
        let by_rule = lexer.rules().iter().map(|rule| type_name(rule).map(&mut number)).collect();
        Legend { types, by_rule }
    }

    /// Returns the number of the token's type, or `None` if it is to have no colour.
    pub fn type_of(&self, token: Token<'_>) -> Option<u32> {
        token.rule().map_or(Some(0), |rule| self.by_rule[rule])
    }

    pub fn to_protocol(&self) -> SemanticTokensLegend {
        let token_types = self.types.iter().cloned().map(SemanticTokenType::from).collect();
        SemanticTokensLegend { token_types, token_modifiers: Vec::new() }
    }
}

/// A rule that fits no standard type has its own name as its type, unless it is skipped.
fn type_name(rule: &Rule) -> Option<String> {
    let name = rule.name().to_lowercase();
    let has_any = |words: &[&str]| name.split('_').any(|word| words.contains(&word));
    let is_word = rule.pattern().starts_with(char::is_alphabetic);
    let chosen = match STANDARD_TYPES.iter().find(|(_, words)| has_any(words)) {
        Some(("comment", _)) => "comment",
        _ if rule.get_skip() => return None,
        _ if rule.is_literal() && is_word => "keyword",
        Some((standard, _)) => standard,
        None if rule.is_literal() => "operator",
        None => &name,
    };
    Some(chosen.to_owned())
}
