//! The default engine on a stream, against its loop over a slice.

use crate::engines::DEFAULT;
use crate::workload::Workload;
use crate::{digest, inputs, model::Case, paths, texts::Texts};
use anyhow::Result;
use std::fs::{self, File};

pub fn cases() -> Result<Vec<Case>> {
    ["c", "rust", "json-canada", "sql"].into_iter().map(case).collect()
}

fn case(name: &str) -> Result<Case> {
    let workload = Workload::of_input(name, Texts::whole)?;
    let path = paths::scratch()?.join(format!("{name}.stream"));
    fs::write(&path, inputs::load(name)?)?;
    let lexer = DEFAULT.build(&workload.rules)?;
    let slice = workload.token_loop("slice", lexer.clone());
    let memory = workload.benchmark("stream from memory", {
        let lexer = lexer.clone();
        move |texts| texts.digest(|text| digest::of_reader(lexer.reader(text)))
    });
    let file = workload.benchmark("stream from file", move |_| {
        File::open(&path).map_or(0, |file| digest::of_reader(lexer.reader(file)))
    });
    Ok(Case::new(name, [slice, memory, file]))
}
