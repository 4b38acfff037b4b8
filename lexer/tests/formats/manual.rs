use lexlift::Builder;

/// Each spec in `docs/rules.md` is followed by a table of inputs and their tokens.
#[test]
fn the_examples_of_the_reference_are_right() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/rules.md");
    let manual = std::fs::read_to_string(path).unwrap().replace('\r', "");
    let mut checked = 0;
    for example in manual.split("```toml\n").skip(1) {
        let (spec, rest) = example.split_once("```\n\n").unwrap();
        for setup in lexlift_testkit::engines() {
            let lexer = setup.build(&Builder::from_toml(spec).unwrap());
            for row in rest.lines().take_while(|line| !line.is_empty()).skip(2) {
                let cells: Vec<&str> = row.split('`').collect();
                let names: Vec<_> = lexer.tokens(cells[1]).map(|t| lexer.name(t.kind())).collect();
                assert_eq!(names.join(" "), cells[3], "{row} {setup}");
                checked += 1;
            }
        }
    }
    assert!(checked >= 7);
}
