//! What the compiler says about wrong grammars.

#[test]
fn each_mistake_gives_one_error_in_its_place() {
    let cases = trybuild::TestCases::new();
    cases.compile_fail("../tests/toolkit/wrong/*.rs");
    cases.compile_fail("../tests/toolkit/wrong_for_rustc/*.rs");
}
