//! Prints the report of `check` as text.

use crate::diagnostic::{Diagnostic, plural};
use crate::escape;
use lexlift::analysis::{Code, Finding, Report};
use std::io::{self, BufWriter, Write};
use std::{path::Path, time::Duration};

/// The most warnings shown for each code, unless `--all` is given.
const MAX_WARNINGS: usize = 50;
/// The most notes shown for each code, unless `--all` is given.
const MAX_NOTES: usize = 5;

pub fn print(report: &Report, path: &Path, all: bool) -> io::Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    notes(&mut out, report, if all { usize::MAX } else { MAX_NOTES })?;
    sizes(&mut out, report)?;
    out.flush()?;
    for group in by_code(report.warnings()) {
        let (shown, rest) =
            group.split_at_checked(MAX_WARNINGS).filter(|_| !all).unwrap_or((group, &[]));
        shown.iter().for_each(|finding| warning(finding, path).print());
        omitted_note(rest).into_iter().for_each(|message| Diagnostic::note(message).print());
    }
    let (rules, warnings) = (report.rules().len(), report.warnings().len());
    writeln!(
        out,
        "{}: {}, {}",
        escape::path(path),
        plural(rules as u64, "rule"),
        plural(warnings as u64, "warning")
    )?;
    out.flush()
}

fn by_code(findings: &[Finding]) -> impl Iterator<Item = &[Finding]> {
    findings.chunk_by(|a, b| a.code() == b.code())
}

/// Returns the note that counts `rest`, the findings of one code that are not shown.
fn omitted_note(rest: &[Finding]) -> Option<String> {
    Some(format!("{} more of the code {}; `--all` shows them", rest.len(), rest.first()?.code()))
}

fn warning(finding: &Finding, path: &Path) -> Diagnostic {
    let warning = Diagnostic::warning(finding.message()).code(&finding.code().to_string());
    let warning = finding
        .spec()
        .into_iter()
        .fold(warning.in_file(path), |warning, (text, span)| warning.at(text, span));
    match finding.code() {
        Code::NeverWins if !finding.rivals().is_empty() => {
            warning.with_help("where two rules match the same text, the earlier one wins")
        }
        _ => warning,
    }
}

fn notes(out: &mut impl Write, report: &Report, max_shown: usize) -> io::Result<()> {
    for group in by_code(report.notes()) {
        let (shown, rest) = group.split_at(max_shown.min(group.len()));
        for note in shown {
            writeln!(out, "note[{}]: {}", note.code(), escape::message(note.to_string()))?;
        }
        omitted_note(rest).into_iter().try_for_each(|message| writeln!(out, "note: {message}"))?;
    }
    if report.notes().is_empty() { Ok(()) } else { writeln!(out) }
}

fn sizes(out: &mut impl Write, report: &Report) -> io::Result<()> {
    let mut row = |what: &str, size: usize, unit: &str, time: Option<Duration>| {
        let time = time.map(|time| format!("{:10.2} ms", time.as_secs_f64() * 1000.0));
        let line = format!("{what:20} {size:9} {unit:7}{}", time.unwrap_or_default());
        writeln!(out, "{}", line.trim_end())
    };
    for cost in report.stages() {
        row(&cost.stage.to_string(), cost.states, "states", Some(cost.time))?;
    }
    row("byte classes", report.byte_classes(), "", None)?;
    for cost in report.tables() {
        row(&format!("table, {}", cost.layout), cost.bytes, "bytes", Some(cost.time))?;
    }
    match report.stages().len() > 1 || report.states() > 0 {
        true => row("lexer, as built", report.states(), "states", Some(report.build_time()))?,
        false => writeln!(out, "the DFA is built lazily; these tables hold its first states")?,
    }
    writeln!(out)
}
