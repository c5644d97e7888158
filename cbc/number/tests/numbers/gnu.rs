//! The math library with the digits of GNU bc.

use std::io::{Seek, Write};
use std::process::Command;

use c_bc_number::math::gnu;
use c_bc_number::{Context, Decimal, Error};
use fastrand::Rng;

use crate::support::{at_scale, number};

/// The value of a call such as `j(2,1.5)`.
fn evaluate(call: &str, context: &Context) -> Result<Decimal, Error> {
    let arguments: Vec<_> = call[2..call.len() - 1].split(',').map(number).collect();
    match (&call[..1], &arguments[..]) {
        ("s", [x]) => gnu::sin(x, context),
        ("c", [x]) => gnu::cos(x, context),
        ("a", [x]) => gnu::atan(x, context),
        ("l", [x]) => gnu::ln(x, context),
        ("e", [x]) => gnu::exp(x, context),
        ("j", [n, x]) => gnu::bessel(n, x, context),
        _ => panic!("{call}"),
    }
}

/// GNU bc printed each of these. None is the true value, truncated.
#[test]
fn the_last_digits_are_wrong_where_gnus_are() {
    for (scale, call, expected) in [
        (4, "c(1)", "0.5404"),
        (1, "c(0)", "0.9"),
        (20, "c(3.14159265358979323844)", "-1.00000000000000000000"),
        (4, "a(0.5463024899)", "0.4999"),
        (2, "a(12.35)", "1.48"),
        (2, "j(2,19.16)", "-0.17"),
        (1, "j(3,15.2)", "-0.2"),
        (3, "l(2.718281829)", "0.999"),
        (5, "l(7.4)", "2.00147"),
        (1, "s(15.4)", "0.2"),
        (20, "s(4000000000)", "0.73928702599174792960"),
    ] {
        assert_eq!(evaluate(call, &at_scale(scale)).unwrap().to_string(), expected, "{call}");
    }
}

#[test]
fn endless_work_is_refused_or_interrupted() {
    let context = at_scale(20);
    assert_eq!(evaluate("l(0)", &context), Err(Error::NonPositiveLogarithm));
    assert_eq!(evaluate("e(-1000000000)", &context), Err(Error::TooMuchPrecision));
    assert_eq!(evaluate("j(1000000000,1)", &context), Err(Error::OrderTooLarge));
    context.interrupt().raise();
    assert_eq!(evaluate("j(0,1000000000)", &context), Err(Error::Interrupted));
}

fn random_call(rng: &mut Rng) -> String {
    let function = rng.choice(['s', 'c', 'a', 'l', 'e', 'j']).unwrap();
    let most_digits = if "ej".contains(function) { 2 } else { *rng.choice(&[1, 2, 30]).unwrap() };
    let (whole, places) = (rng.usize(..=most_digits), rng.usize(..80) >> rng.u32(..6));
    let zeros = "0".repeat(if rng.u8(..8) == 0 { rng.usize(..40) } else { 0 });
    let mut digits = |count| (0..count).map(|_| rng.digit(10)).collect::<String>();
    let mut x = format!("0{}.{zeros}{}", digits(whole), digits(places));
    // Where a reduction begins or ends.
    if rng.u8(..8) == 0 {
        x = rng.choice(["0", "1", "1.000", ".2", ".20", ".5", "2", "4", ".25"]).unwrap().into();
    }
    let sign = if rng.bool() { "-" } else { "" };
    match function {
        'l' if number(&x).is_zero() => random_call(rng),
        'l' => format!("l({x})"),
        'j' => format!("j({}.{},{sign}{x})", rng.i32(-40..40) >> rng.u32(..4), rng.u8(..10)),
        _ => format!("{function}({sign}{x})"),
    }
}

#[test]
#[ignore = "needs GNU bc"]
fn random_calls_give_what_gnu_bc_gives() {
    let count = std::env::var("CBC_CALLS").map_or(5000, |text| text.parse().unwrap());
    let rng = &mut Rng::with_seed(1993);
    let calls: Vec<_> =
        (0..count).map(|_| (rng.u32(..130) >> rng.u32(..4), random_call(rng))).collect();
    let mut input = tempfile::tempfile().unwrap();
    calls.iter().for_each(|(scale, call)| writeln!(input, "scale = {scale}; {call}").unwrap());
    input.rewind().unwrap();
    let mut bc = Command::new("bc");
    bc.arg("-l").env("BC_LINE_LENGTH", "0").env_remove("BC_ENV_ARGS").stdin(input);
    let output = String::from_utf8(bc.output().expect("bc is installed").stdout).unwrap();
    assert_eq!(output.lines().count(), count);
    for ((scale, call), line) in calls.iter().zip(output.lines()) {
        let ours = evaluate(call, &at_scale(*scale)).unwrap();
        assert_eq!((&ours, ours.scale().get()), (&number(line), *scale), "{call}");
    }
}
