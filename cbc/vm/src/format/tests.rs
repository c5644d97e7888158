//! `format` against C's `printf`.

use std::process::Command;

use fastrand::Rng;

use super::*;

/// Arguments as C would have them written: numbers, and strings in quotes.
impl Arguments for Vec<String> {
    fn count(&self) -> usize {
        self.len()
    }

    fn number(&self, position: usize) -> Option<Decimal> {
        self[position].trim_end_matches("LL").parse().ok()
    }

    fn text(&mut self, position: usize) -> Result<Vec<u8>, Fault> {
        Ok(self[position].trim_matches('"').into())
    }
}

/// A `double`, in full. Unless it is whole it has 40 places, and so is no tie for fewer than 39,
/// which C would round to even.
fn random_double(rng: &mut Rng) -> String {
    let size = match rng.u8(..6) {
        0 => return format!("{}.0", rng.i32(-4..5)),
        1 => 10f64.powi(rng.i32(0..4)) - 0.5f64.powi(40),
        _ => (rng.u64(..1 << 53) >> rng.u32(..30) | 1) as f64 * 0.5f64.powi(40),
    };
    format!("{:.40}", if rng.bool() { size } else { -size })
}

/// A format for us, the same for C, and their arguments.
fn random_case(rng: &mut Rng) -> (String, String, Vec<String>) {
    let (mut head, mut arguments) = (String::from("%"), Vec::new());
    head.extend((0..rng.u8(..4)).map(|_| rng.choice(['-', '+', '0', ' ']).unwrap()));
    let letter = rng.choice("dxXofes".chars().collect::<Vec<_>>()).unwrap();
    for mark in ["", "."] {
        // Without a precision, our `%f` keeps the scale.
        let least = if letter == 'f' && mark == "." { 0 } else { -20 };
        match rng.u8(..4) {
            0 if least < 0 => {}
            0 => head += mark,
            1 => {
                head += &format!("{mark}*");
                arguments.push(rng.i32(least..20).to_string());
            }
            _ => head += &format!("{mark}{}", rng.u32(..20)),
        }
    }
    arguments.push(match letter {
        'd' => format!("{}LL", rng.i64(..) >> rng.u32(..64)),
        'f' | 'e' => random_double(rng),
        's' => format!("\"{}\"", &"quite plain text"[rng.usize(..=16)..]),
        _ => format!("{}LL", rng.i64(0..) >> rng.u32(..64)),
    });
    let long = if "fes".contains(letter) { "" } else { "ll" };
    (format!("[{head}{letter}]%%"), format!("[{head}{long}{letter}]%%"), arguments)
}

#[test]
#[ignore = "needs a C compiler"]
fn printf_agrees() {
    let rng = &mut Rng::with_seed(1993);
    let cases = Vec::from_iter((0..10_000).map(|_| random_case(rng)));
    let calls =
        cases.iter().map(|(_, c, values)| format!("printf(\"{c}\\n\", {});\n", values.join(", ")));
    let folder = tempfile::tempdir().unwrap();
    let (source, program) = (folder.path().join("main.c"), folder.path().join("main"));
    let text = format!("#include <stdio.h>\nint main(void) {{\n{}}}\n", String::from_iter(calls));
    std::fs::write(&source, text).unwrap();
    let built = Command::new("cc").arg("-w").arg(&source).arg("-o").arg(&program).status();
    assert!(built.expect("cc is installed").success());
    let printed = String::from_utf8(Command::new(&program).output().unwrap().stdout).unwrap();
    assert_eq!(printed.lines().count(), cases.len());
    for ((template, _, values), expected) in cases.iter().zip(printed.lines()) {
        let actual =
            format(template.as_bytes(), &mut values.clone(), 1000, &Context::default()).unwrap();
        assert_eq!(String::from_utf8(actual).unwrap(), expected, "{template} of {values:?}");
    }
}
