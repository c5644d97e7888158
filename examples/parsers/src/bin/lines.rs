//! Adds up sums as they are typed: `cargo run -p parsers --bin lines`.
//! A sum may go on over several lines, and an error spoils only the line that it is in.

use regex_grammar::Texts;

regex_grammar::grammar! {
    mod sums;

    skip r"[ \t\r]+";
    token number = "[0-9]+" as "a number";
    token newline = r"\n" as "the end of the line";

    left "+" "-";

    pub Session = Line*;

    Line
        = sum:Sum newline { println!("{sum}") }
        | newline
        | error newline;

    Sum: f64
        = n:number { n.parse()? }
        | a:Sum "+" newline* b:Sum @"+" { a + b }
        | a:Sum "-" newline* b:Sum @"-" { a - b }
        | "(" newline* sum:Sum newline* ")";
}

fn main() -> std::io::Result<()> {
    // The parser copies the text of numbers to `texts`, so one buffer serves for every line.
    let (texts, mut line) = (Texts::new(), String::new());
    let mut parser = sums::Parser::session().for_text(&texts);
    while std::io::stdin().read_line(&mut line)? > 0 {
        let mut fed = parser.feed(&line);
        while let Err(error) = fed {
            eprintln!("{error}");
            if parser.is_stopped() {
                return Ok(());
            }
            // The rest of the line waits in the parser.
            fed = parser.feed("");
        }
        line.clear();
    }
    if let Err(error) = parser.finish() {
        eprintln!("{error}");
    }
    Ok(())
}
