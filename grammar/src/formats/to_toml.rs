//! Writes a spec as TOML. What a flex file holds besides rules becomes comments.

use crate::error::is_unprintable;
use crate::source::Field;
use crate::spec::{EndRule, INITIAL, ModeChange, RuleFields, Spec, Warning};
use std::fmt::{self, Display, Formatter};

/// Returns `spec` as TOML that gives the same tokens.
pub fn to_toml(spec: &Spec) -> String {
    fmt::from_fn(|f| write_spec(f, spec)).to_string()
}

fn write_spec(f: &mut Formatter<'_>, spec: &Spec) -> fmt::Result {
    let warnings = spec.flex.as_ref().map_or(&[][..], |flex| flex.report.warnings());
    let (rule_warnings, file_warnings): (Vec<&Warning>, Vec<_>) =
        warnings.iter().partition(|warning| warning.rule().is_some());
    file_warnings.iter().try_for_each(|warning| comment(f, "", &warning.to_string()))?;
    if let Some(flex) = &spec.flex {
        flex.report.end_rules().iter().try_for_each(|end| write_end_rule(f, end))?;
        for name in &flex.unused_definitions {
            comment(f, "", &format!("left out: the unused definition `{}`", name.value))?;
        }
    }
    writeln!(f, "unicode = {}", spec.unicode)?;
    if spec.ignore_case {
        writeln!(f, "ignore_case = true")?;
    }
    if spec.first_match {
        writeln!(f, "match = 'first'")?;
    }
    if spec.skip_bom {
        writeln!(f, "skip_bom = true")?;
    }
    if spec.rules.is_empty() || spec.modes.iter().any(|mode| mode.value != INITIAL) {
        writeln!(f, "modes = {}", array(&spec.modes))?;
    }
    writeln!(f, "\nrules = [")?;
    let mut rule_warnings = rule_warnings.into_iter().peekable();
    for (index, rule) in spec.rule_fields().enumerate() {
        while let Some(warning) = rule_warnings.next_if(|warning| warning.rule() == Some(index)) {
            comment(f, "  ", &warning.to_string())?;
        }
        write_rule(f, rule)?;
    }
    writeln!(f, "]")?;
    if !spec.definitions.is_empty() {
        writeln!(f, "\n[define]")?;
    }
    for (name, pattern) in &spec.definitions {
        let is_bare = |byte: u8| byte.is_ascii_alphanumeric() || b"_-".contains(&byte);
        match !name.value.is_empty() && name.value.bytes().all(is_bare) {
            true => writeln!(f, "{} = {}", name.value, string(pattern))?,
            false => writeln!(f, "{} = {}", string(name), string(pattern))?,
        }
    }
    Ok(())
}

fn write_end_rule(f: &mut Formatter<'_>, end: &EndRule) -> fmt::Result {
    let modes = end.modes().collect::<Vec<_>>().join(",");
    comment(f, "", &format!("line {}: left out: the action of <{modes}><<EOF>>", end.line()))
}

fn write_rule(f: &mut Formatter<'_>, rule: &RuleFields) -> fmt::Result {
    let key = if rule.is_literal { "literal" } else { "regex" };
    write!(f, "  {{ name = {}, ", string(&rule.name))?;
    match rule.at_end {
        true => write!(f, "at_end = true")?,
        false => write!(f, "{key} = {}", string(&rule.pattern))?,
    }
    for (key, pattern) in [
        ("followed_by", &rule.followed_by),
        ("not_followed_by", &rule.not_followed_by),
        ("except", &rule.except),
        ("until", &rule.until),
    ] {
        pattern.iter().try_for_each(|pattern| write!(f, ", {key} = {}", string(pattern)))?;
    }
    rule.ignore_case.iter().try_for_each(|value| write!(f, ", ignore_case = {value}"))?;
    rule.modes.iter().try_for_each(|modes| write!(f, ", modes = {}", array(modes)))?;
    for change in &rule.changes {
        match change {
            ModeChange::Begin(mode) => write!(f, ", begin = {}", string(mode))?,
            ModeChange::Push(mode) => write!(f, ", push = {}", string(mode))?,
            ModeChange::Pop => write!(f, ", pop = true")?,
        }
    }
    let flags = [("allow_empty", rule.allow_empty), ("more", rule.more), ("skip", rule.skip)];
    flags.iter().filter(|flag| flag.1).try_for_each(|(key, _)| write!(f, ", {key} = true"))?;
    writeln!(f, " }},")
}

fn comment(f: &mut Formatter<'_>, indent: &str, text: &str) -> fmt::Result {
    writeln!(f, "{indent}# {}", text.replace(is_unprintable, " "))
}

fn array(items: &[Field]) -> String {
    let items: Vec<String> = items.iter().map(|item| string(item).to_string()).collect();
    format!("[{}]", items.join(", "))
}

/// Displays `field` as a TOML string. Single quotes need no escapes, so they are used where the
/// text allows.
fn string(field: &Field) -> impl Display {
    fmt::from_fn(|f| {
        if !field.value.contains(|c: char| c == '\'' || is_unprintable(c)) {
            return write!(f, "'{}'", field.value);
        }
        f.write_str("\"")?;
        field.value.chars().try_for_each(|c| match c {
            '"' | '\\' => write!(f, "\\{c}"),
            _ if is_unprintable(c) => write!(f, "\\u{:04X}", u32::from(c)),
            _ => write!(f, "{c}"),
        })?;
        f.write_str("\"")
    })
}
