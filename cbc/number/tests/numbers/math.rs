//! The math library, against values from PARI/GP and against itself at other scales.

use std::thread;

use c_bc_number::math::{self, MAX_WORKING_DIGITS};
use c_bc_number::{Context, Decimal, Error};
use fastrand::Rng;

use crate::pari;
use crate::support::{at_scale, number};

/// A call in bc's notation, such as `j(2,0.5)`.
fn evaluate(call: &str, context: &Context) -> Result<Decimal, Error> {
    let (name, arguments) = call.trim_end_matches(')').split_once('(').unwrap();
    let arguments: Vec<Decimal> = arguments.split(',').map(number).collect();
    match (name, &arguments[..]) {
        ("s", [x]) => math::sin(x, context),
        ("c", [x]) => math::cos(x, context),
        ("a", [x]) => math::atan(x, context),
        ("l", [x]) => math::ln(x, context),
        ("e", [x]) => math::exp(x, context),
        ("j", [n, x]) => math::bessel(n, x, context),
        _ => panic!("no function for {call}"),
    }
}

fn value(call: &str, scale: u32) -> Decimal {
    let value = evaluate(call, &at_scale(scale)).unwrap_or_else(|error| panic!("{call}: {error}"));
    assert_eq!(value.scale().get(), scale, "{call}");
    value
}

/// The scale, the call and the value on each line of the table.
fn table() -> Vec<(u32, String, String)> {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/numbers/math.txt");
    let text = std::fs::read_to_string(path).unwrap();
    let rows = text.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    let parse = |row: &str| match row.split(' ').collect::<Vec<_>>()[..] {
        [scale, call, value] => (scale.parse().unwrap(), call.into(), value.into()),
        _ => panic!("not a row: {row}"),
    };
    rows.map(parse).collect()
}

/// A call with an argument that is long or short, and huge, tiny or next to an integer.
fn random_call(scale: u32, rng: &mut Rng) -> String {
    let name = rng.choice(["s", "c", "a", "l", "e", "j"]).unwrap();
    let most = match name {
        "e" => 3,
        "j" => rng.choice([2, 4]).unwrap(),
        _ => rng.choice([2, 12, 60]).unwrap(),
    };
    let length = rng.choice([0, 2, 20, 40, scale as usize + 3]).unwrap();
    let run = rng.choice(["", "", "0", "9"]).unwrap().repeat(rng.usize(..=length));
    let (whole, fraction) = (rng.usize(..=most), rng.usize(..=length - run.len()));
    let mut digits = |count| (0..count).map(|_| rng.digit(10)).collect::<String>();
    let x = format!("0{}.{run}{}", digits(whole), digits(fraction));
    let x = if number(&x).is_zero() { "1".into() } else { x };
    let sign = if name != "l" && rng.bool() { "-" } else { "" };
    let highest = rng.choice([3, 30, 300, 3000]).unwrap();
    let order = if name == "j" { format!("{},", rng.i32(-2..highest)) } else { String::new() };
    format!("{name}({order}{sign}{x})")
}

fn random_calls(count: usize, scales: std::ops::Range<u32>, rng: &mut Rng) -> Vec<(u32, String)> {
    let mut case = |_| {
        let scale = rng.u32(scales.clone());
        (scale, random_call(scale, rng))
    };
    (0..count).map(&mut case).collect()
}

#[test]
fn the_table_holds() {
    for (scale, call, expected) in table() {
        assert_eq!(value(&call, scale).to_string(), expected, "{call} at scale {scale}");
    }
}

/// The longer value comes by another method, or at least another path through it.
#[test]
fn more_places_only_add_digits() {
    let rng = &mut Rng::with_seed(1993);
    let cases = [random_calls(3000, 0..40, rng), random_calls(300, 40..1500, rng)].concat();
    for (scale, call) in cases {
        let shortened = value(&call, 2 * scale + 40).div(&Decimal::ONE, &at_scale(scale));
        assert_eq!(Ok(value(&call, scale)), shortened, "{call} at scale {scale}");
    }
}

#[test]
fn extreme_arguments_have_their_limits_for_values() {
    let context = &at_scale(5);
    let huge = Decimal::from(10).pow(&100_000.into(), context).unwrap();
    let tiny = Decimal::ONE.div(&huge, &at_scale(100_000)).unwrap();
    for (actual, expected) in [
        (math::sin(&tiny, context), "0"),
        (math::cos(&tiny, context), "0.99999"),
        (math::exp(&tiny, context), "1.00000"),
        (math::exp(&-&tiny, context), "0.99999"),
        (math::exp(&-&huge, context), "0"),
        (math::atan(&-&huge, context), "-1.57079"),
        (math::ln(&huge, context), "230258.50929"),
        (math::ln(&tiny, context), "-230258.50929"),
        (math::bessel(&tiny, &tiny, context), "0.99999"),
        (math::bessel(&huge, &Decimal::ONE, context), "0"),
        (math::bessel(&huge, &huge, context), "0"),
    ] {
        assert_eq!(actual.unwrap().to_string(), expected);
    }
}

#[test]
fn what_has_no_value_or_is_too_long_is_refused_before_any_work() {
    for (scale, call, error) in [
        (20, "l(0)", Error::NonPositiveLogarithm),
        (20, "l(-1)", Error::NonPositiveLogarithm),
        (20, "e(100000000)", Error::TooMuchPrecision),
        (20, &format!("e(1{})", "0".repeat(400)), Error::TooMuchPrecision),
        (MAX_WORKING_DIGITS + 1000, "a(1)", Error::TooMuchPrecision),
        (20, "j(1000000000000,1000000000000)", Error::OrderTooLarge),
    ] {
        let context = at_scale(scale);
        // Any long step would notice this and fail in another way.
        context.interrupt().raise();
        assert_eq!(evaluate(call, &context), Err(error), "{call}");
    }
}

#[test]
fn long_calls_can_be_interrupted() {
    let long = ["s(.3)", "c(9)", "a(1)", "a(3)", "l(2)", "l(3)", "e(1)", "j(1,2)"];
    let long = long.map(|call| (5_000_000, call));
    for (scale, call) in long.into_iter().chain([(5, "j(99999999,99999999)"), (0, "e(9999999)")]) {
        let context = at_scale(scale);
        let interrupt = context.interrupt().clone();
        let raiser = thread::spawn(move || interrupt.raise());
        assert_eq!(evaluate(call, &context).err(), Some(Error::Interrupted), "{call}");
        raiser.join().unwrap();
    }
    assert_eq!(value("a(1)", 40).to_string(), "0.7853981633974483096156608458198757210492");
}

#[test]
#[ignore = "needs PARI/GP"]
fn pari_agrees() {
    let rng = &mut Rng::with_seed(1993);
    let mut cases: Vec<_> = table().into_iter().map(|(scale, call, _)| (scale, call)).collect();
    for (count, scales) in [(10_000, 0..40), (2000, 40..200), (200, 200..3000)] {
        cases.extend(random_calls(count, scales, rng));
    }
    let longest = ["s(-41.3)", "c(1)", "a(1)", "a(3)", "l(0.7)", "e(-2.1)"];
    cases.extend(longest.map(|call| (125_000, call.into())));

    let mut script = String::from("s=sin;c=cos;a=atan;l=log;e=exp;\n");
    script += "j(n,x)=n=truncate(n);if(x,besselj(abs(n),abs(x))*(sign(x)*(1-2*(n<0)))^n,!n);\n";
    for (scale, call) in &cases {
        // Enough for the result, for a large exponential, and for a near miss of a short value.
        let digits = scale + 3 * call.len() as u32 + if call.starts_with('e') { 600 } else { 60 };
        script += &format!("default(realprecision,{digits})\n");
        script += &format!("print(floor(abs(y={call}*10^{scale}))*sign(y))\n");
    }
    let expected = pari::run(&script);
    assert_eq!(expected.len(), cases.len());
    for ((scale, call), expected) in cases.iter().zip(expected) {
        let context = at_scale(*scale);
        let unit = Decimal::from(10).pow(&i64::from(*scale).into(), &context).unwrap();
        let expected = number(&expected).div(&unit, &context);
        assert_eq!(Ok(value(call, *scale)), expected, "{call} at scale {scale}");
    }
}
