//! Prints the report of `check` as JSON.

use lexlift::analysis::{Finding, Report};
use serde_json::{Value, json};
use std::time::Duration;

/// The most rivals listed for one finding. Without a bound, the output could be quadratic in the
/// number of rules.
const MAX_RIVALS: usize = 100;

pub fn report(report: &Report) -> Value {
    let findings = |findings: &[Finding]| -> Value {
        findings.iter().map(|found| finding(report, found)).collect()
    };
    let stages = report.stages().iter().map(|cost| {
        json!({ "stage": cost.stage.to_string(), "states": cost.states, "ms": ms(cost.time) })
    });
    let tables = report.tables().iter().map(|cost| {
        json!({ "layout": cost.layout.to_string(), "bytes": cost.bytes, "ms": ms(cost.time) })
    });
    json!({
        "warnings": findings(report.warnings()),
        "notes": findings(report.notes()),
        "rules": report.rules().len(),
        "states": report.states(),
        "byte_classes": report.byte_classes(),
        "stages": Value::from_iter(stages),
        "tables": Value::from_iter(tables),
        "build_ms": ms(report.build_time()),
    })
}

fn finding(report: &Report, finding: &Finding) -> Value {
    let rivals = finding.rivals().iter().take(MAX_RIVALS).map(|&rival| {
        let rule = &report.rules()[rival];
        json!({ "rule": rule.name(), "line": rule.line() })
    });
    let example = finding.example().map(|example| {
        let (input, span) = (example.input(), example.span());
        json!({
            "mode": example.mode(),
            "before": String::from_utf8_lossy(&input[..span.start]),
            "text": String::from_utf8_lossy(example.text()),
            "after": String::from_utf8_lossy(&input[span.end..]),
        })
    });
    json!({
        "code": finding.code().to_string(),
        "rule": finding.rule_name(),
        "message": finding.message(),
        "line": finding.line(),
        "rivals": Value::from_iter(rivals),
        "example": example,
    })
}

fn ms(time: Duration) -> f64 {
    time.as_micros() as f64 / 1000.0
}
