//! The programs in the manual give the output that it shows.

use crate::support::{assert_none, cbc, files, project, run};

/// The fenced blocks of a page: what follows the opening fence, and the text.
fn blocks(page: &str) -> Vec<(&str, String)> {
    let inside = page.split("\n```").skip(1).step_by(2);
    inside
        .filter_map(|block| block.split_once('\n'))
        .map(|(info, text)| (info, format!("{text}\n")))
        .collect()
}

#[test]
fn each_cbc_block_prints_its_output_block() {
    let (mut faults, mut count) = (Vec::new(), 0);
    for path in files("docs", "md").into_iter().chain([project("README.md")]) {
        let page = std::fs::read_to_string(&path).unwrap();
        let mut blocks = blocks(&page).into_iter().peekable();
        while let Some((info, program)) = blocks.next() {
            let Some(options) = info.strip_prefix("cbc") else { continue };
            let mut next = |kind| blocks.next_if(|(info, _)| *info == kind).map(|(_, text)| text);
            let (input, expected) = (next("input").unwrap_or_default(), next("output").unwrap());
            let finished =
                run(cbc().args(options.split_whitespace()).arg("-e").arg(&program), input);
            let found = finished.output + &finished.errors;
            faults.extend(
                (found != expected)
                    .then(|| format!("{}:\n{program}--- found\n{found}", path.display())),
            );
            count += 1;
        }
    }
    assert!(count > 0);
    assert_none(faults);
}
