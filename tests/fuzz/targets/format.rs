//! A call of `format`: the first line is the format, and each later byte chooses an argument.

#![no_main]

use c_bc::{Dialect, Mode};

const ARGUMENTS: [&str; 24] = [
    "0",
    "1",
    "-1",
    "7",
    "-40",
    "300",
    ".5",
    "-.05",
    "0.000",
    "9.9995",
    "-999999.5",
    "1e-40",
    "2^64",
    "-2^63",
    "10^60 / 7",
    "10^12",
    "word(255)",
    "word(-2^63)",
    "\"\"",
    "\"naïve\\n\"",
    "comp(1, -2)",
    "quat(1, 2, 3, 4)",
    "(obase = 1000)",
    "(scale = 30) / 7",
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut lines = bytes.splitn(2, |&byte| byte == b'\n');
    let mut program = b"<- format(\"".to_vec();
    program.extend(lines.next().unwrap_or_default().iter().filter(|&&byte| byte != b'"'));
    program.extend(b" \"");
    for &choice in lines.next().unwrap_or_default() {
        program.extend(b", ");
        program.extend(ARGUMENTS[usize::from(choice) % ARGUMENTS.len()].bytes());
    }
    program.extend(b")\n");
    fuzz::calculator::run(Dialect::cbc(), Mode::Run, &program);
});
