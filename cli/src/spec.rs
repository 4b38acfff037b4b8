//! The spec argument that most commands take.

use crate::diagnostic::Diagnostic;
use crate::limits::LimitArgs;
use crate::status::Failure;
use lexlift::{Builder, Loader, flex};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct SpecArgs {
    /// The rules: a .toml or .json spec, or a flex file
    #[arg(value_name = "SPEC", value_hint = clap::ValueHint::FilePath)]
    pub path: PathBuf,
    /// Letters match in either case, in rules that do not say (flex's -i)
    #[arg(short, long, display_order = 100)]
    ignore_case: bool,
    /// Read a flex file as the original lex does (flex's -l)
    #[arg(short, long, display_order = 100)]
    lex_compat: bool,
    /// Read a flex file as POSIX lex does (flex's -X)
    #[arg(short = 'X', long, display_order = 100)]
    posix_compat: bool,
    #[command(flatten)]
    limits: LimitArgs,
}

impl SpecArgs {
    /// Loads the spec and prints the warnings of loading.
    pub fn load(&self) -> Result<Builder, Failure> {
        let builder = self.load_without_warnings()?;
        for warning in builder.flex_report().iter().flat_map(|report| report.warnings()) {
            Diagnostic::warning(warning.message())
                .in_file(&self.path)
                .on_line(warning.line())
                .print();
        }
        Ok(builder)
    }

    pub fn load_without_warnings(&self) -> Result<Builder, Failure> {
        let flex = flex::Options::new()
            .ignore_case(self.ignore_case)
            .lex_compat(self.lex_compat)
            .posix_compat(self.posix_compat);
        let limits = self.limits.limits.iter();
        let loader =
            limits.fold(Loader::new(), |loader, &(limit, value)| loader.limit(limit, value));
        let builder = loader.flex(flex).load(&self.path)?;
        // The flex reader has already applied `--ignore-case`, unless `%option caseful` overrode
        // it.
        let is_flex = builder.flex_report().is_some();
        Ok(if self.ignore_case && !is_flex { builder.ignore_case(true) } else { builder })
    }
}
