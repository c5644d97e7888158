use serde_json::{Value, json};

use crate::browser::Browser;
use crate::{Scratch, clean, run};

#[test]
fn the_page_needs_nothing_else_and_tokens_stay_text() {
    let page = clean(&["report", "tests/toolkit/hostile.rxg"]);
    assert_eq!([page.matches("<script").count(), page.matches("</script").count()], [2, 2]);
    for markup in ["<img", "<!--", "<b>", "<link", "<iframe", "@import", "href=\"http"] {
        assert!(!page.contains(markup), "{markup}");
    }
}

#[test]
fn its_tables_can_be_read_with_no_script() {
    let page = clean(&["report", "examples/grammars/assignment.y"]);
    let table = page.split_once(r#"<div data-grid="lr"><noscript>"#).unwrap().1;
    assert!(table.split_once("</noscript>").unwrap().0.contains("<td>acc"));
}

#[test]
fn a_symbol_is_pushed_at_the_item_that_opens_an_equation() {
    let file = Scratch::new(".rxg", r#"pub S = "a" "b" | "a" C "d"; C = "c";"#);
    assert_eq!(
        crate::json(&["derive", file.path(), "--json"])["stack_symbols"][1]["context"],
        "a . C d"
    );
    assert!(clean(&["derive", file.path()]).contains("a . C d  push 1"));
    assert!(clean(&["report", file.path()]).contains("<th>1<td>a . C d"));
}

#[test]
fn the_grammar_is_not_overwritten() {
    let file = Scratch::new(".rxg", "pub A = 1;");
    assert_eq!(run(&["report", file.path(), "-o", file.path()]).status, 2);
    assert_eq!(std::fs::read_to_string(file.path()).unwrap(), "pub A = 1;");
}

/// Types the input, presses the buttons, and gives what it saw.
const READER: &str = r##"
await view("parse");
const seen = { sample: one("#input").value };
const moment = () => ({
  state: text("#state .chip"),
  node: text("#graph-view .now text"),
  cell: text("#table-view td.now"),
  token: text("#tokens .now"),
  move: text("#move"),
});
const walk = (selector) => {
  const moments = [moment()];
  for (const button = one(selector); !button.disabled; moments.push(moment())) button.click();
  return moments;
};
seen.sampleEnd = walk("#next").at(-1).move;
set("#input", INPUT);
for (const parser of ["machine", "lr"]) {
  set("#parser", parser);
  seen[parser] = { forth: walk("#next"), back: walk("#back").reverse() };
}
for (const tab of document.querySelectorAll("nav a")) tab.click();
one("#view-machine td.settled")?.dispatchEvent(new Event("pointerover", { bubbles: true }));
return { ...seen, tip: text("#tip"), images: document.images.length };
"##;

fn opened(grammar: &str) -> Browser {
    let (mut browser, page) =
        (Browser::new(), Scratch::new(".html", run(&["report", grammar]).stdout));
    browser.open(&format!("file://{}", page.path()));
    browser
}

/// Both parsers must go through the states that `trace` prints, forwards and backwards.
fn assert_steps_as_traced(grammar: &str, input: &str) -> Value {
    let seen = opened(grammar).run(&READER.replace("INPUT", &json!(input).to_string()));
    for (parser, options) in [("machine", &[][..]), ("lr", &["--kind", "lalr"])] {
        let trace = run(&[&["trace", grammar, input], options].concat()).stdout;
        let steps = trace.lines().skip(1).take_while(|line| !line.is_empty());
        let states: Vec<_> = steps.map(|line| line.split_whitespace().nth(1).unwrap()).collect();
        let moments = seen[parser]["forth"].as_array().unwrap();
        for shown in ["state", "node"] {
            assert_eq!(
                moments.iter().map(|it| it[shown].as_str().unwrap()).collect::<Vec<_>>(),
                states,
                "{parser}"
            );
        }
        assert_eq!(seen[parser]["forth"], seen[parser]["back"]);
    }
    assert!(seen["sampleEnd"].as_str().unwrap().contains("ccept"), "{}", seen["sample"]);
    seen
}

#[test]
#[ignore = "needs Chromium"]
fn the_papers_example_can_be_stepped_through() {
    let seen = assert_steps_as_traced("examples/grammars/hopkins.rxg", "x b x b x");
    let moment = &seen["machine"]["forth"][4];
    assert_eq!((&moment["cell"], &moment["token"]), (&json!("reduce y3"), &json!("b")));
    assert!(
        moment["move"]
            .as_str()
            .unwrap()
            .ends_with("E b E . b E reduce y3, since b is left-associative")
    );
    assert_eq!(seen["tip"], "u E . p shift, since p binds tighter than u");
}

#[test]
#[ignore = "needs Chromium"]
fn so_can_c_bc_to_an_error() {
    let seen = assert_steps_as_traced(
        "cbc/syntax/src/cbc/grammar.rs",
        "while (i < 10) a[i++] = 2 ^ -i; 1 + * ;",
    );
    let last = seen["lr"]["forth"].as_array().unwrap().last().unwrap();
    assert_eq!(last["move"], "Error: \";\" cannot come here.");
}

#[test]
#[ignore = "needs Chromium"]
fn so_can_tokens_that_look_like_markup() {
    let seen = assert_steps_as_traced(
        "tests/toolkit/hostile.rxg",
        "<img src=x onerror=alert(1)> </script> <!--",
    );
    assert_eq!(
        (&seen["images"], &seen["machine"]["forth"][2]["token"]),
        (&json!(0), &json!("</script>"))
    );
}

#[test]
#[ignore = "needs Chromium"]
fn a_thousand_states_come_a_page_at_a_time() {
    let terms: Vec<_> = (0..40).map(|n| format!(r#""a{n}" S {}"#, r#""b" "#.repeat(30))).collect();
    let file = Scratch::new(".rxg", format!(r#"skip " "; pub S = "x" | {};"#, terms.join(" | ")));
    let states = crate::counts(file.path(), "lalr")[0];
    assert!(states > 1_200);
    let mut browser = opened(file.path());
    let seen = browser.run(
        r##"const turnToLast = (selector) => {
          const choice = one(`${selector} .pager select`);
          choice.selectedIndex = choice.length - 1;
          choice.dispatchEvent(new Event("change"));
        };
        await view("table");
        turnToLast("[data-grid=lr]");
        await view("states");
        turnToLast(".states");
        const seen = [rows("[data-grid=lr]").at(-1)[0], texts("#view-states .card h4").at(-1)];
        await view("parse");
        set("#parser", "lr");
        set("#input", "a39 a7 x" + " b".repeat(60));
        return [...seen, text("#outcome"), document.querySelectorAll("td").length < 30000];"##,
    );
    let last = states - 1;
    assert_eq!(seen, json!([last.to_string(), format!("State {last}"), "Accepted.", true]));
}
