//! The Rust grammar against variants that use one more feature.

use crate::engines::{SETUPS, builder};
use crate::workload::Workload;
use crate::{grammar, inputs, model::Case, texts::Texts};
use anyhow::Result;
use lexlift::{Builder, Rule};

pub fn unicode() -> Result<Vec<Case>> {
    against_plain_rules(["ASCII", "Unicode"], builder(&rules_with_unicode()))
}

pub fn modes() -> Result<Vec<Case>> {
    against_plain_rules(["flat", "modes"], rules_with_modes())
}

pub fn rules_with_unicode() -> Vec<grammar::Rule> {
    let mut rules = grammar::rules("rust");
    let name = rules.iter_mut().find(|rule| rule.name == "IDENT").expect("a rule for names");
    name.pattern = r"(?u:[_\p{XID_Start}]\p{XID_Continue}*)".to_owned();
    rules
}

/// Comments nest, and strings are cut into text, escapes and `{placeholders}`.
pub fn rules_with_modes() -> Builder {
    let mut rules = grammar::rules("rust");
    let other = rules.pop().expect("the rule for any byte");
    rules.retain(|rule| !["BLOCK_COMMENT", "STRING"].contains(&rule.name.as_str()));
    builder(&rules)
        .rule(Rule::literal("COMMENT", "/*").modes(["INITIAL", "comment"]).push("comment").skip())
        .rule(Rule::literal("COMMENT", "*/").modes(["comment"]).pop().skip())
        .rule(Rule::regex("COMMENT", "[^*/]+|[*/]").modes(["comment"]).skip())
        .rule(Rule::regex("OPEN_QUOTE", "b?\"").push("string"))
        .rule(Rule::literal("CLOSE_QUOTE", "\"").modes(["string"]).pop())
        .rule(Rule::regex("ESCAPE", r"(?s)\\.").modes(["string"]))
        .rule(Rule::regex("PLACEHOLDER", r"\{[\w:?#.<>]*\}").modes(["string"]))
        .rule(Rule::regex("TEXT", r#"[^"\\{]+|\{"#).modes(["string"]))
        .regex(other.name, other.pattern)
}

fn against_plain_rules(names: [&str; 2], variant: Builder) -> Result<Vec<Case>> {
    let texts = Texts::whole(&inputs::load("rust")?);
    let plain = Workload::new(builder(&grammar::rules("rust")), texts.clone())?;
    let variant = Workload::new(variant, texts)?;
    let case = |&setup| {
        let benchmarks = [plain.engine(names[0], setup)?, variant.engine(names[1], setup)?];
        Ok(Case::new(setup.name, benchmarks))
    };
    SETUPS.iter().map(case).collect()
}
