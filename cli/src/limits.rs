//! The `--limit` option.

use lexlift::Limit;

const NAMES: [(&str, Limit); 9] = [
    ("spec-size", Limit::SpecSize),
    ("nesting", Limit::Nesting),
    ("expansion", Limit::Expansion),
    ("nfa-size", Limit::NfaSize),
    ("dfa-size", Limit::DfaSize),
    ("work", Limit::Work),
    ("code-size", Limit::CodeSize),
    ("mode-depth", Limit::ModeDepth),
    ("token-length", Limit::TokenLength),
];

#[derive(clap::Args)]
pub struct LimitArgs {
    /// Change a limit, as in dfa-size=512M (K, M and G are powers of 1024)
    ///
    /// The limits are spec-size, nesting, expansion, nfa-size, dfa-size, work, code-size,
    /// mode-depth and token-length.
    #[arg(long = "limit", value_name = "NAME=VALUE", value_parser = parse, display_order = 100)]
    pub limits: Vec<(Limit, usize)>,
}

/// Returns the help text that names the option for `limit`, if it has one.
pub fn help(limit: Limit) -> Option<String> {
    let (name, _) = NAMES.iter().find(|pair| pair.1 == limit)?;
    Some(format!("`--limit {name}=VALUE` changes this limit"))
}

fn parse(setting: &str) -> Result<(Limit, usize), String> {
    let (name, value) = setting.split_once('=').ok_or("expected NAME=VALUE")?;
    let unknown = || format!("the limits are {}", NAMES.map(|pair| pair.0).join(", "));
    let (_, limit) = NAMES.iter().find(|pair| pair.0 == name).ok_or_else(unknown)?;
    Ok((*limit, parse_size(value).ok_or("expected a whole number, perhaps with K, M or G")?))
}

fn parse_size(text: &str) -> Option<usize> {
    let digits = text.trim_end_matches(char::is_alphabetic);
    let shift = match text[digits.len()..].to_ascii_uppercase().as_str() {
        "" => 0,
        "K" | "KIB" => 10,
        "M" | "MIB" => 20,
        "G" | "GIB" => 30,
        _ => return None,
    };
    Some(digits.parse::<usize>().ok()?.saturating_mul(1 << shift))
}
