//! The other tests' programs, damaged at random, compile or are refused, and never crash the
//! compiler. `CMM_MUTANTS=5000` tries that many.

use crate::{on_text, programs_in};

/// Words, and each other character alone.
fn pieces(text: &str) -> Vec<&str> {
    let is_in_word = |byte: u8| byte.is_ascii_alphanumeric() || !byte.is_ascii() || byte == b'.';
    let chunks = text.as_bytes().chunk_by(|a, b| is_in_word(*a) && is_in_word(*b));
    chunks.map(|chunk| std::str::from_utf8(chunk).unwrap()).collect()
}

#[test]
fn damaged_programs_never_crash_the_compiler() {
    let paths = [programs_in("right"), programs_in("link"), programs_in("wrong")].concat();
    let texts: Vec<_> = paths.iter().map(|path| std::fs::read_to_string(path).unwrap()).collect();
    let count = std::env::var("CMM_MUTANTS").map_or(100, |count| count.parse().unwrap());
    let mut compiled = 0;
    for seed in 0..count {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut pieces = pieces(&texts[random.usize(..texts.len())]);
        let places: Vec<_> =
            (0..pieces.len()).filter(|at| !pieces[*at].trim().is_empty()).collect();
        for _ in 0..random.usize(1..=2) {
            let [at, from] = [(); 2].map(|()| places[random.usize(..places.len())]);
            // A piece that begins alike often leaves a program that reaches the back end.
            let alike = pieces[from..]
                .iter()
                .find(|it| it.get(..1) == pieces[at].get(..1) && **it != pieces[at]);
            pieces[at] = match random.u8(..4) {
                0 => "",
                1 => pieces[from],
                _ => alike.unwrap_or(&pieces[from]),
            };
        }
        let output = on_text("build", pieces.concat(), &[]);
        let errors = String::from_utf8_lossy(&output.stderr);
        let is_refused = output.status.code() == Some(1) && errors.contains("--> program.cmm:");
        assert!(
            output.status.success() || is_refused,
            "seed {seed}: {errors}\n{}",
            pieces.concat()
        );
        compiled += u64::from(output.status.success());
    }
    assert!(compiled > count / 20, "only {compiled} reached the back end");
}
