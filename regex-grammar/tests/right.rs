//! Whole programs that use the macro. Each must compile and exit with 0.

#[test]
fn each_program_runs() {
    trybuild::TestCases::new().pass("../tests/toolkit/right/*.rs");
}
