//! Each `$ regex-grammar …` in the manual is run, and must print what follows it. A line `...`
//! stands for any number of lines.

use crate::{root, run};

#[test]
fn listings_are_the_commands_output() {
    let pages = std::fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = pages
        .filter(|path| path.extension().is_some_and(|it| it == "md"))
        .chain([root().join("README.md")]);
    let mut count = 0;
    for page in pages {
        let text = std::fs::read_to_string(&page).unwrap();
        for example in text.split("\n$ regex-grammar ").skip(1) {
            let (command, rest) = example.split_once('\n').unwrap();
            let expected: Vec<_> = rest
                .lines()
                .take_while(|it| !it.starts_with("```") && !it.starts_with("$ "))
                .collect();
            let output = run(&words(command));
            let printed = output.stdout + &output.stderr;
            let lines: Vec<_> = printed.trim_end().lines().collect();
            assert!(
                matches(&expected, &lines),
                "{}: `{command}` printed\n{printed}",
                page.display()
            );
            count += 1;
        }
    }
    assert!(count > 0);
}

/// Splits at blanks, except between single quotes.
fn words(command: &str) -> Vec<&str> {
    let pieces = command.split('\'').enumerate();
    pieces
        .flat_map(
            |(index, piece)| {
                if index % 2 == 1 { vec![piece] } else { piece.split_whitespace().collect() }
            },
        )
        .collect()
}

fn matches(expected: &[&str], lines: &[&str]) -> bool {
    match expected {
        [] => lines.is_empty(),
        ["...", rest @ ..] => (0..=lines.len()).any(|skipped| matches(rest, &lines[skipped..])),
        [first, rest @ ..] => lines.first() == Some(first) && matches(rest, &lines[1..]),
    }
}
