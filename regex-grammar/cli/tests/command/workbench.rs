//! The page of `serve`, used as a student would.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::browser::Browser;
use crate::server::Server;
use crate::{Scratch, run};

const TOP_DOWN: &str = "E -> T E'\nE' -> + T E' | ε\nT -> F T'\nT' -> * F T' | ε\nF -> ( E ) | id";

/// The server lives as long as the browser does.
fn opened(arguments: &[&str]) -> (Browser, Server) {
    let (mut browser, server) = (Browser::new(), Server::new(arguments));
    browser.open(&server.url());
    (browser, server)
}

fn edit(browser: &mut Browser, grammar: &str, view: &str) {
    browser.run(&format!("await view('{view}'); await set('#grammar', {});", json!(grammar)));
}

/// Fills in the blanks, each named by its row and column, and gives the score and each mark.
fn marked(browser: &mut Browser, answers: &[(&str, &str)]) -> Value {
    browser.run(&format!(
        r#"const blanks = {}.map(([cell, answer]) => [`section:not([hidden]) [aria-label="${{cell}}"]`, answer]);
        blanks.forEach(([blank, answer]) => set(blank, answer));
        press("Check");
        return [text("section:not([hidden]) output"), ...blanks.map(([blank]) => one(blank).title || one(blank).className)];"#,
        json!(answers)
    ))
}

#[test]
#[ignore = "needs Chromium"]
fn views_follow_the_typing() {
    let (mut browser, _server) = opened(&[]);
    let seen = browser.run("return texts('.methods a')");
    assert_eq!(seen[0], "LL(1)4 conflicts3 rows");
    assert_eq!(seen[4], "LR(1)no conflicts22 states");
    browser.run(
        "await view('sets'); one('#grammar').focus(); one('#grammar').setSelectionRange(999, 999)",
    );
    browser.type_text("F -> - F | num");
    assert_eq!(
        browser.run("return rows('[data-grid=sets]')[2]"),
        json!(["F", "id num ( -", "+ * ) $"])
    );

    let table = "await view('table'); return rows('[data-grid=lr]')";
    edit(&mut browser, "S -> C C\nC -> c C | d", "table");
    assert_eq!(browser.run(table)[1], json!(["1", "", "", "acc", "", ""]));
    assert_eq!(browser.run(&format!("{table}.length")), 7);
    assert_eq!(browser.run(&format!("await set('#kind', 'lr1'); {table}.length")), 10);
    assert_eq!(browser.run(&format!("one('#textbook').click(); {table}.length")), 11);
}

#[test]
#[ignore = "needs Chromium"]
fn faults_are_marked_in_the_text() {
    let (mut browser, _server) = opened(&[]);
    edit(&mut browser, "pub S = \"😀\"\n  | Typo;", "sets");
    let seen = browser.run(
        "one('#problems button').click();
        const { value, selectionStart, selectionEnd } = one('#grammar');
        return [texts('mark.error'), text('#problems button'), value.slice(selectionStart, selectionEnd), rows('[data-grid=sets]').length]",
    );
    assert_eq!(seen, json!([["Typo"], "error, line 2", "Typo", 3]));
    assert!(
        browser
            .run("return text('#trouble')")
            .as_str()
            .unwrap()
            .starts_with("The grammar has errors")
    );

    edit(&mut browser, "E -> E + E | x\nU -> y", "grammar");
    let seen = browser.run("return [text('#trouble'), texts('mark.warning'), texts('.tree')]");
    assert_eq!((&seen[0], &seen[1]), (&json!(""), &json!(["E + E", "U"])));
    assert!(seen[2][1].is_string() && seen[2][0] != seen[2][1], "{seen}");
}

#[test]
#[ignore = "needs Chromium"]
fn a_link_holds_the_grammar_the_input_and_the_exercise() {
    let (mut browser, server) = opened(&["examples/grammars/hopkins.rxg"]);
    assert_eq!(browser.run("return one('#grammar').value.includes('left \"b\";')"), true);
    let grammar = "pub S = \"<img src=x>\" S \"é&#%+\" | 1;";
    edit(&mut browser, grammar, "parse");
    let link = browser.run(
        "set('#input', '<img src=x>é&#%+'); await set('#kind', 'slr'); await view('sets');
        press('FOLLOW'); press('Copy link'); return location.href",
    );
    let mut other = Browser::new();
    other.open(link.as_str().unwrap());
    let seen = other.run(
        "const blanks = document.querySelectorAll('td input').length;
        for (const tab of document.querySelectorAll('nav a')) await view(tab.dataset.view);
        return [one('#grammar').value, one('#kind').value, one('#input').value, text('#outcome'), blanks, document.images.length]",
    );
    assert_eq!(seen, json!([grammar, "slr", "<img src=x>é&#%+", "Accepted.", 1, 0]));

    drop(server);
    let trouble = other.run("await view('sets'); return text('#trouble')");
    assert!(trouble.as_str().unwrap().starts_with("The server does not answer"));
}

#[test]
#[ignore = "needs Chromium"]
fn each_example_is_what_its_title_says_and_fits_a_narrow_screen() {
    let (mut browser, _server) = opened(&[]);
    browser.resize(380, 700);
    let seen = browser.run(
        r##"const seen = [], page = document.documentElement;
        for (let index = 1; index < one("#examples").length; index++) {
          Object.assign(one("#examples"), { selectedIndex: index }).dispatchEvent(new Event("change"));
          for (const { dataset } of document.querySelectorAll("nav a")) {
            await view(dataset.view);
            if (page.scrollWidth > page.clientWidth || text("#trouble")) return `${dataset.view} of example ${index}`;
          }
          seen.push([texts(".methods .suits strong")[0] ?? null, one("#view-grammar .tree") !== null, text("#outcome span")]);
        }
        return seen;"##,
    );
    let suits = |method| json!([method, false, "Accepted."]);
    let expected = [
        suits("SLR(1)"),
        suits("LL(1)"),
        suits("LR(0)"),
        suits("LALR(1)"),
        suits("LR(1)"),
        json!([null, true, "Accepted."]),
        json!([null, false, "Error: $ cannot come here."]),
        suits("SLR(1)"),
        json!([null, false, "Accepted."]),
        json!([null, false, "Accepted."]),
    ];
    assert_eq!(seen, json!(expected));
}

#[test]
#[ignore = "needs Chromium"]
fn the_rewritten_grammar_parses_from_the_top_down() {
    let (mut browser, _server) = opened(&[]);
    let seen = browser.run(
        "await view('ll'); await press('Edit this grammar'); await view('parse');
        set('#parser', 'll'); set('#input', 'id');
        return [text('#forms-title'), texts('#forms > div').map((it) => it.slice(2).trim()), rows('#steps').map((it) => it[1])]",
    );
    let forms = ["E", "T E'", "F T' E'", "id T' E'", "id E'", "id"];
    let stacks = ["$ E", "$ E' T", "$ E' T' F", "$ E' T' id", "$ E' T'", "$ E'", "$"];
    assert_eq!(seen, json!(["Leftmost derivation", forms, stacks]));

    let seen = browser.run(
        "await new Promise((go) => (addEventListener('hashchange', go), history.back()));
        await view('parse'); set('#parser', 'll'); return text('#outcome span')",
    );
    assert_eq!(seen, "The parser expands for ever without reading, as left recursion makes it.");
}

#[test]
#[ignore = "needs Chromium"]
fn exercises_are_marked() {
    let (mut browser, _server) = opened(&[]);
    browser.run("await view('table'); press('All')");
    let answers = [
        ("0, id", "S5"),
        ("0, E", "1"),
        ("1, $", "accept"),
        ("2, *", "s7/r2"),
        ("2, +", ""),
        ("0, +", "r1"),
    ];
    let expected =
        ["3 of 46 are right.", "right", "right", "right", "wrong", "something is missing", "wrong"];
    assert_eq!(marked(&mut browser, &answers), json!(expected));
    let kept =
        browser.run("await view('states'); await view('table'); return text('#view-table output')");
    assert_eq!(kept, expected[0]);

    edit(&mut browser, TOP_DOWN, "sets");
    let seen = browser.run(
        "press('FIRST'); return [rows('[data-grid=sets]')[1], one('[data-grid=sets] [data-why]')]",
    );
    assert_eq!(seen, json!([["E'", "", ") $"], null]));
    let mut answers = [
        ("E, FIRST", "{(, id}"),
        ("E', FIRST", "eps +"),
        ("T, FIRST", "id"),
        ("T', FIRST", "* + ε"),
        ("F, FIRST", "id '('"),
    ];
    let expected = ["3 of 5 are right.", "right", "right", "1 missing", "not +", "right"];
    assert_eq!(marked(&mut browser, &answers), json!(expected));
    (answers[2].1, answers[3].1) = ("( id", "{ *, λ }");
    assert_eq!(marked(&mut browser, &answers)[0], "All 5 are right.");
    assert_eq!(
        browser.run("press('Show the answers'); return rows('[data-grid=sets]')[1][1]"),
        "+ ε"
    );

    browser.run("await view('ll'); press('Fill in the table')");
    let answers = [
        ("E, id", "E -> T E'"),
        ("E, (", "TE'"),
        ("E', )", "eps"),
        ("F, id", "8"),
        ("F, (", "8"),
        ("T, id", "4 | 5"),
    ];
    let expected = ["4 of 13 are right.", "right", "right", "right", "right", "wrong", "wrong"];
    assert_eq!(marked(&mut browser, &answers), json!(expected));
}

/// The rules, and one of their sentences.
fn draw(rng: &mut Rng) -> (String, String) {
    const SYMBOLS: [char; 7] = ['S', 'A', 'B', 'a', 'b', 'c', 'd'];

    let term = |rng: &mut Rng, from| {
        (0..rng.usize(..4)).map(|_| SYMBOLS[rng.usize(from..7)]).collect::<Vec<_>>()
    };
    // The first of each has no nonterminal.
    let rules = [(); 3].map(|()| [term(rng, 3), term(rng, 0), term(rng, 0)]);
    let mut form = vec!['S'];
    for round in 0..4 {
        let mut expand = |it| match SYMBOLS[..3].iter().position(|&name| name == it) {
            Some(name) => rules[name][if round == 3 { 0 } else { rng.usize(..3) }].clone(),
            None => vec![it],
        };
        form = form.into_iter().flat_map(&mut expand).collect();
    }
    let spaced =
        |symbols: &Vec<char>| symbols.iter().map(|it| format!("{it} ")).collect::<String>();
    let lines = rules
        .iter()
        .zip(SYMBOLS)
        .map(|(terms, name)| format!("{name} -> {}\n", terms.each_ref().map(spaced).join("| ")));
    (lines.collect(), spaced(&form))
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_derives_what_trace_does() {
    let (mut browser, _server) = opened(&[]);
    let (mut accepted, mut rescued, mut top_down) = (0, 0, 0);
    let palindromes = ("S -> a S a | b S b | ε".to_owned(), "a b b a".to_owned());
    for (grammar, input) in (0..60).map(|seed| draw(&mut Rng::with_seed(seed))).chain([palindromes])
    {
        edit(&mut browser, &grammar, "parse");
        let seen = browser.run(&format!(
            "set('#input', {});
            return ['lr', 'machine', 'll'].map((parser) => {{
              set('#parser', parser);
              const outcome = text('#outcome');
              if (outcome.includes('does derive')) press('Show that parse');
              return {{ outcome, tree: text('#tree'), forms: texts('#forms > div').map((it) => it.slice(2).trim()) }};
            }})",
            json!(input)
        ));
        let trace =
            run(&["trace", Scratch::new(".bnf", &grammar).path(), &input, "--format", "markdown"]);
        let rows = trace.stdout.split_once("## Rightmost derivation").unwrap_or_default().1.lines();
        let forms = rows.filter_map(|row| row.split('|').nth(2)).skip(2);
        let forms: Value = forms.map(|form| form.trim_matches([' ', '`'])).collect();
        let outcome = seen[0]["outcome"].as_str().unwrap();
        if trace.status == 0 {
            assert_eq!(seen[0]["forms"], forms, "{input}\n{grammar}");
            assert_eq!(
                outcome.contains("another tree"),
                trace.stdout.contains("Another tree"),
                "{input}\n{grammar}"
            );
            accepted += 1;
        } else if outcome.contains("does derive") {
            let last = |forms: &Value| forms.as_array().unwrap().last().cloned();
            assert_eq!(last(&seen[0]["forms"]), last(&forms), "{input}\n{grammar}");
            rescued += 1;
        }
        // Where no step had a choice, there is one tree to find.
        for (other, count) in [(1, &mut 0), (2, &mut top_down)] {
            if seen[0]["outcome"] == "Accepted." && seen[other]["outcome"] == "Accepted." {
                assert_eq!(seen[other]["tree"], seen[0]["tree"], "{input}\n{grammar}");
                *count += 1;
            }
        }
    }
    assert!(accepted > 40 && rescued > 0 && top_down > 5, "{accepted}, {rescued} and {top_down}");
}

#[test]
#[ignore = "needs Chromium"]
fn an_edit_keeps_the_page_of_a_long_table() {
    let (mut browser, _server) = opened(&["examples/grammars/statements.bnf"]);
    let seen = browser.run(
        "await view('table'); press('›');
        const corner = () => [rows('[data-grid=lr]')[0][0], texts('[data-grid=lr] th').includes('new')];
        const before = corner();
        await set('#grammar', one('#grammar').value + 'factor -> new');
        return [before, corner()]",
    );
    assert_eq!(seen, json!([["30", false], ["30", true]]));
}
