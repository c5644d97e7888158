//! Programs at the limits run, and those past them are refused.

use crate::{on_text, refusal};

/// Each gives 7, nested `depth` deep.
fn nested(depth: usize) -> [String; 6] {
    let around = |open: &str, middle: &str, close: &str| {
        [&open.repeat(depth), middle, &close.repeat(depth)].concat()
    };
    let value = |expression: String| format!("main() {{ return ({expression}); }}");
    [
        value(around("(", "7", ")")),
        value(around("", "7", "|0")),
        value(around("0|", "7", "")),
        value(around("abs%(", "7", ")")),
        value(around("bits8(", "7", ")")),
        format!("main() {{ {} }}", around("if 1 {", "return (7);", "}")),
    ]
}

#[test]
fn deep_nesting_runs() {
    for program in nested(2_000) {
        assert_eq!(on_text("run", &program, &[]).status.code(), Some(7), "{program:.40}");
    }
}

#[test]
fn deeper_nesting_is_refused() {
    for program in nested(50_000) {
        assert!(
            refusal(on_text("check", &program, &[])).contains("more than 10000"),
            "{program:.40}"
        );
    }
}

#[test]
fn long_lists_of_values() {
    let program = |count: usize| {
        let list = |item: fn(usize) -> String| (0..count).map(item).collect::<Vec<_>>().join(", ");
        let (parameters, names) = (list(|it| format!("bits16 x{it}")), list(|it| format!("x{it}")));
        format!(
            "same({parameters}) {{ return ({names}); }}
             main() {{ bits16 {names}; {names} = same({}); return (x999 - x900); }}",
            list(|it| it.to_string()),
        )
    };
    assert_eq!(on_text("run", program(1_000), &[]).status.code(), Some(99));
    assert!(refusal(on_text("run", program(1_001), &[])).contains("more than 1000 parameters"));
}

#[test]
fn rings_of_jumps_of_any_length() {
    for length in [2, 16, 17, 40] {
        let link = |at: usize| {
            let next = (at + 1) % length;
            format!("p{at}(bits32 n) {{ if n == 0 {{ return ({at}); }} jump p{next}(n - 1); }}")
        };
        let ring: String = (0..length).map(link).collect();
        let status = on_text("run", ring + "main() { jump p0(50000003); }", &[]).status;
        assert_eq!(status.code(), Some((50_000_003 % length) as i32));
    }
}

#[test]
fn only_the_first_errors_are_shown() {
    let errors = refusal(on_text("check", format!("f() {{ {} }}", "x = 1;\n".repeat(500)), &[]));
    assert_eq!(errors.matches("error: ").count(), 100);
    assert!(errors.ends_with("These are the first 100 of 500 errors.\n"));
}
