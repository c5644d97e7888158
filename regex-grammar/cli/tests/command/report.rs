use serde_json::{Value, json};

use crate::{Scratch, browser, clean, run};

#[test]
fn the_page_needs_nothing_else_and_tokens_stay_text() {
    let page = clean(&["report", "tests/toolkit/hostile.rxg"]);
    assert_eq!([page.matches("<script").count(), page.matches("</script").count()], [2, 2]);
    for markup in ["<img", "<!--", "<b>", "<link", "<iframe", "@import", "href=\"http"] {
        assert!(!page.contains(markup), "{markup}");
    }
}

#[test]
fn the_grammar_is_not_overwritten() {
    let file = Scratch::new(".rxg", "pub A = 1;");
    assert_eq!(run(&["report", file.path(), "-o", file.path()]).status, 2);
    assert_eq!(std::fs::read_to_string(file.path()).unwrap(), "pub A = 1;");
}

/// Types the input, presses the buttons, and leaves what it saw in the page.
const READER: &str = r##"
const seen = { sample: document.querySelector("#input").value, images: document.images.length };
const text = (selector) => document.querySelector(selector)?.textContent ?? null;
const moment = () => ({
  state: text("#state .chip"),
  node: text("#graph-view .now text"),
  cell: text("#table-view td.now"),
  token: text("#tokens .now"),
  move: text("#move"),
});
const press = (selector) => {
  const moments = [moment()];
  for (const button = document.querySelector(selector); !button.disabled; moments.push(moment())) button.click();
  return moments;
};
const set = (selector, value) => Object.assign(document.querySelector(selector), { value }).dispatchEvent(new Event("input"));
seen.sampleEnd = press("#next").at(-1).move;
set("#input", INPUT);
for (const parser of ["machine", "lr"]) {
  set("#parser", parser);
  seen[parser] = { forth: press("#next"), back: press("#back").reverse() };
}
const settled = document.querySelector("#machine td.settled");
settled.closest("details").open = true;
settled.dispatchEvent(new Event("pointerover", { bubbles: true }));
seen.tip = text("#tip");
tell(seen);
"##;

fn read_in_browser(grammar: &str, input: &str) -> Value {
    let reader = READER.replace("INPUT", &browser::literal(json!(input)));
    browser::seen(&format!("{}<script>{{{reader}}}</script>", run(&["report", grammar]).stdout))
}

/// Both parsers must go through the states that `trace` prints, forwards and backwards.
fn assert_steps_as_traced(grammar: &str, input: &str) -> Value {
    let seen = read_in_browser(grammar, input);
    for (parser, options) in [("machine", &[][..]), ("lr", &["--kind", "lalr"])] {
        let trace = run(&[&["trace", grammar, input], options].concat()).stdout;
        let states: Vec<_> =
            trace.lines().skip(1).map(|line| line.split_whitespace().nth(1).unwrap()).collect();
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
