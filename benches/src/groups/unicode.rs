//! The Rust grammar with ASCII identifiers, against the same with Unicode identifiers.

use crate::engines::{SETUPS, builder};
use crate::grammar::{self, Grammar};
use crate::workload::Workload;
use crate::{model::Case, texts::Texts};
use anyhow::Result;

pub fn cases() -> Result<Vec<Case>> {
    let ascii = Workload::of_input("rust", Texts::whole)?;
    let unicode = Workload::new(builder(&rust_with_unicode()), ascii.texts.clone())?;
    let case = |&setup| {
        let benchmarks = [ascii.engine("ASCII", setup)?, unicode.engine("Unicode", setup)?];
        Ok(Case::new(setup.name, benchmarks))
    };
    SETUPS.iter().map(case).collect()
}

pub fn rust_with_unicode() -> Grammar {
    let mut rust = grammar::load("rust");
    let name = rust.rules.iter_mut().find(|rule| rule.name == "IDENT").expect("a rule for names");
    name.pattern = r"(?u:[_\p{XID_Start}]\p{XID_Continue}*)".to_owned();
    rust
}
