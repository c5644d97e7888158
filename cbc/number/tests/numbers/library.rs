//! The everyday functions: exact cases, extremes, refusals, and PARI/GP.

use std::thread;

use c_bc_number::{Context, Decimal, Error, integer, math};
use fastrand::Rng;

use crate::pari;
use crate::support::{at_scale, constant};

/// A call such as `pow(9,.5)`.
fn evaluate(call: &str, context: &Context) -> Result<Decimal, Error> {
    let (name, arguments) = call.trim_end_matches(')').split_once('(').unwrap();
    let arguments: Vec<Decimal> = arguments.split_terminator(',').map(constant).collect();
    match (name, &arguments[..]) {
        ("pi", []) => math::pi(context),
        ("tan", [x]) => math::tan(x, context),
        ("asin", [x]) => math::asin(x, context),
        ("acos", [x]) => math::acos(x, context),
        ("atan2", [y, x]) => math::atan2(y, x, context),
        ("sinh", [x]) => math::sinh(x, context),
        ("cosh", [x]) => math::cosh(x, context),
        ("tanh", [x]) => math::tanh(x, context),
        ("log2", [x]) => math::log2(x, context),
        ("log10", [x]) => math::log10(x, context),
        ("pow", [x, y]) => math::pow(x, y, context),
        ("floor", [x]) => x.floor(context),
        ("ceil", [x]) => x.ceil(context),
        ("nearest", [x, places]) => x.round(places.to_i64().unwrap(), context),
        ("gcd", [a, b]) => integer::gcd(a, b, context),
        ("lcm", [a, b]) => integer::lcm(a, b, context),
        ("fact", [n]) => integer::factorial(n, context),
        ("binom", [n, k]) => integer::binomial(n, k, context),
        ("modexp", [b, e, m]) => integer::modexp(b, e, m, context),
        ("bitand", [a, b]) => integer::and(a, b, context),
        ("bitor", [a, b]) => integer::or(a, b, context),
        ("bitxor", [a, b]) => integer::xor(a, b, context),
        _ => panic!("no function for {call}"),
    }
}

fn value(call: &str, scale: u32) -> Decimal {
    evaluate(call, &at_scale(scale)).unwrap_or_else(|error| panic!("{call}: {error}"))
}

fn assert_values(cases: &[(&str, &str)]) {
    for (call, expected) in cases {
        assert_eq!(value(call, 5).to_string(), *expected, "{call}");
    }
}

#[test]
fn exact_values_are_exact() {
    assert_values(&[
        ("pow(9,.5)", "3.00000"),
        ("pow(.01,1.5)", "0.00100"),
        ("pow(.001,1.5)", "0.00003"),
        ("pow(.0625,-.75)", "8.00000"),
        ("pow(1024,.1000000000000000000000000000000000000000)", "2.00000"),
        ("pow(9,-.5)", "0.33333"),
        ("pow(1e1000,.001)", "10.00000"),
        ("pow(1e-1000,.002)", "0.01000"),
        ("pow(-2,3.0)", "-8.00000"),
        ("pow(1.0000001,2)", "1.00000"),
        ("pow(0,0)", "1.00000"),
        ("pow(0,.5)", "0"),
        ("pow(1.0,-.3)", "1.00000"),
        ("pow(-1,100000000000000000000001)", "-1.00000"),
        ("log2(.125)", "-3.00000"),
        ("log2(1024.000)", "10.00000"),
        ("log2(1)", "0"),
        ("log10(1e-9999999)", "-9999999.00000"),
        ("cosh(0)", "1.00000"),
        ("acos(1)", "0"),
        ("atan2(0,0)", "0"),
        ("atan2(0,-1)", "3.14159"),
    ]);
}

#[test]
fn extremes_fall_on_the_right_side() {
    assert_values(&[
        ("tanh(1e100000)", "0.99999"),
        ("tanh(-1e100000)", "-0.99999"),
        ("cosh(1e-9999999)", "1.00000"),
        ("pow(2,1e-9999999)", "1.00000"),
        ("pow(2,-1e-9999999)", "0.99999"),
        ("pow(.5,1e100000)", "0"),
        ("pow(1.000000000000000000000000000001,1e30)", "2.71828"),
        ("pow(8.99999999999999999999999999999999999999,.5)", "2.99999"),
        ("pow(31.99999999999999999999999999999999999999,.2)", "1.99999"),
        ("log2(.12500000000000000000000000000000000001)", "-2.99999"),
        ("log2(.0000000000009094947)", "-40.00000"),
        ("log2(.0000000000009094948)", "-39.99999"),
        (&format!("log10({})", "9".repeat(100_000)), "99999.99999"),
        ("atan2(1e-100000,-1e-100000)", "2.35619"),
        ("asin(-1)", "-1.57079"),
    ]);
}

#[test]
fn whole_numbers_of_either_sign() {
    assert_values(&[
        ("floor(-.5)", "-1"),
        ("floor(-2.00)", "-2"),
        ("ceil(-.5)", "0"),
        ("nearest(-2.5,0)", "-3"),
        ("nearest(9.995,2)", "10.00"),
        ("nearest(1.5,3)", "1.500"),
        ("nearest(1250,-2)", "1300"),
        ("nearest(1250,-9223372036854775808)", "0"),
        ("gcd(0,0)", "0"),
        ("gcd(-12.0,18)", "6"),
        ("lcm(-4,6)", "12"),
        ("fact(0)", "1"),
        ("binom(-3,3)", "-10"),
        ("binom(3,4)", "0"),
        ("binom(-3,-5)", "0"),
        ("binom(-1,1e30)", "1"),
        ("binom(1e30,999999999999999999999999999999)", "1000000000000000000000000000000"),
        ("modexp(-2,3,5)", "2"),
        ("modexp(0,0,1)", "0"),
        ("modexp(3,4,-10)", "1"),
        ("bitand(-2,255)", "254"),
    ]);
}

#[test]
fn refusals_come_before_any_work() {
    for (call, error) in [
        ("asin(1.00000000000000000000000000000000000000001)", Error::BeyondOne),
        ("acos(-2)", Error::BeyondOne),
        ("log2(0)", Error::NonPositiveLogarithm),
        ("pow(-8,.5)", Error::NegativeBase),
        ("pow(0,-.5)", Error::DivisionByZero),
        ("pow(0,-1e30)", Error::DivisionByZero),
        ("pow(2,1e12)", Error::TooManyDigits),
        ("pow(4,1000000000000.5)", Error::TooManyDigits),
        ("pow(3,1000000000000.3)", Error::TooMuchPrecision),
        ("pow(2,1e400)", Error::TooMuchPrecision),
        ("sinh(-1e9)", Error::TooMuchPrecision),
        ("nearest(1,100000001)", Error::ScaleTooLarge),
        ("gcd(1.5,3)", Error::NotWhole),
        ("bitor(1,1e-9999999)", Error::NotWhole),
        ("fact(-1)", Error::NegativeFactorial),
        ("fact(15000000)", Error::TooManyDigits),
        ("fact(1e30)", Error::TooManyDigits),
        ("binom(400000000,200000000)", Error::TooManyDigits),
        ("binom(1e30,1e7)", Error::TooManyDigits),
        ("modexp(2,-1,5)", Error::NegativeExponent),
        ("modexp(2,1,0)", Error::DivisionByZero),
    ] {
        let context = at_scale(20);
        // Any long step would notice this and fail in another way.
        context.interrupt().raise();
        assert_eq!(evaluate(call, &context), Err(error), "{call}");
    }
}

#[test]
fn long_calls_can_be_interrupted() {
    let gcd = format!("gcd({},{})", "1234567".repeat(20_000), "76543".repeat(27_999));
    let long = ["pi()", "tan(1)", "pow(3,.3)", "log10(3)", "fact(14000000)", "binom(1e8,5e7)"];
    for call in long.into_iter().chain(["binom(1e20,1e6)", "modexp(3,1e99999,7e99999)"]) {
        let context = at_scale(5_000_000);
        let interrupt = context.interrupt().clone();
        let raiser = thread::spawn(move || interrupt.raise());
        assert_eq!(evaluate(call, &context).err(), Some(Error::Interrupted), "{call}");
        raiser.join().unwrap();
    }
    let context = at_scale(0);
    context.interrupt().raise();
    assert_eq!(evaluate(&gcd, &context).err(), Some(Error::Interrupted));
}

/// A number that is not zero, long or short, and perhaps tiny or next to an integer.
fn random(whole_digits: usize, rng: &mut Rng) -> String {
    let length = rng.choice([0, 2, 20, 60]).unwrap();
    let run = rng.choice(["", "", "0", "9"]).unwrap().repeat(rng.usize(..=length));
    let (whole, fraction) = (rng.usize(..=whole_digits), rng.usize(..=length - run.len()));
    let x = format!("0{}.{run}{}", digits(whole, rng), digits(fraction, rng));
    if constant(&x).is_zero() { "1".into() } else { x }
}

fn digits(count: usize, rng: &mut Rng) -> String {
    (0..count).map(|_| rng.digit(10)).collect()
}

fn signed(text: String, rng: &mut Rng) -> String {
    if rng.bool() { format!("-{text}") } else { text }
}

/// A call whose value is irrational, or may be.
fn random_real_call(rng: &mut Rng) -> String {
    let names = ["tan", "asin", "acos", "atan2", "sinh", "cosh", "tanh", "log2", "log10", "pow"];
    let (name, most) = (rng.choice(names).unwrap(), rng.choice([1, 3, 40]).unwrap());
    let arguments = match name {
        "asin" | "acos" => signed(random(0, rng), rng),
        "sinh" | "cosh" | "tanh" => signed(random(2, rng), rng),
        "log2" | "log10" => random(most, rng),
        "tan" if rng.u8(..8) == 0 => {
            let right = value("acos(0)", rng.u32(1..80));
            right.mul(&rng.i64(-9..9).into(), &at_scale(0)).unwrap().to_string()
        }
        "tan" => signed(random(most, rng), rng),
        "atan2" => [0, 1].map(|_| signed(random(most, rng), rng)).join(","),
        _ => format!("{},{}", random(most.min(9), rng), signed(random(1, rng), rng)),
    };
    format!("{name}({arguments})")
}

fn random_exact_call(rng: &mut Rng) -> String {
    let longest = rng.choice([1, 3, 19, 40, 3000]).unwrap();
    let whole = |rng: &mut Rng| signed(format!("0{}", digits(rng.usize(..=longest), rng)), rng);
    let names = ["floor", "ceil", "nearest", "gcd", "lcm", "fact", "binom", "modexp"];
    let name = rng.choice([&names[..], &["bitand", "bitor", "bitxor"]].concat()).unwrap();
    let arguments = match name {
        "floor" | "ceil" => signed(random(40, rng), rng),
        "nearest" => format!("{},{}", signed(random(9, rng), rng), rng.i32(-9..30)),
        "fact" => (rng.u32(..5000) >> rng.u32(..8)).to_string(),
        "binom" if rng.bool() => format!("{},{}", rng.i32(-999..9999), rng.i32(0..3000)),
        "binom" => format!("{},{}", whole(rng), rng.u32(..30)),
        "modexp" => format!(
            "{},{},{}{}",
            whole(rng),
            whole(rng).replace('-', ""),
            whole(rng),
            rng.u8(1..10)
        ),
        _ => format!("{},{}", whole(rng), whole(rng)),
    };
    format!("{name}({arguments})")
}

/// The longer value comes by another path.
#[test]
fn more_places_only_add_digits() {
    let rng = &mut Rng::with_seed(1993);
    for _ in 0..2000 {
        let (call, scale) = (random_real_call(rng), rng.u32(..60));
        let shortened = value(&call, 2 * scale + 40).div(&Decimal::ONE, &at_scale(scale)).unwrap();
        assert_eq!(format!("{:?}", value(&call, scale)), format!("{shortened:?}"), "{call}");
    }
}

#[test]
fn a_rational_root_is_found_and_its_neighbours_are_not() {
    let (rng, exact) = (&mut Rng::with_seed(1993), &at_scale(100_000));
    for _ in 0..300 {
        let root = constant(&random(rng.choice([1, 30]).unwrap(), rng));
        let degree = Decimal::from(rng.choice([2, 4, 5, 8, 10, 20, 25]).unwrap());
        let x = root.pow(&degree, exact).unwrap();
        let count = Decimal::from(rng.i32(-7..8));
        let (y, context) = (count.div(&degree, &at_scale(9)).unwrap(), &at_scale(rng.u32(..90)));
        let expected = root.pow(&count, context).unwrap().div(&Decimal::ONE, context);
        assert_eq!(math::pow(&x, &y, context), expected, "{root}^{count} by degree {degree}");

        let less = x.sub(&constant(&format!("1e-{}", x.scale().get() + 20)), exact).unwrap();
        let y = Decimal::ONE.div(&degree, &at_scale(9)).unwrap();
        assert!(math::pow(&less, &y, &at_scale(root.scale().get())).unwrap() < root, "{less}^{y}");
    }
}

#[test]
fn factorials_and_binomials_obey_their_recurrences() {
    let (context, mut factorial) = (&at_scale(0), Decimal::ONE);
    for n in 1..300 {
        factorial = factorial.mul(&n.into(), context).unwrap();
        assert_eq!(integer::factorial(&n.into(), context).as_ref(), Ok(&factorial));
    }
    for n in [200, 2500, 300_000, 1i64 << 40] {
        let mut binomial = Decimal::ONE;
        for k in 1..=200 {
            binomial = binomial.mul(&(n - k + 1).into(), context).unwrap();
            binomial = binomial.div(&k.into(), context).unwrap();
            assert_eq!(integer::binomial(&n.into(), &k.into(), context).as_ref(), Ok(&binomial));
        }
    }
}

#[test]
#[ignore = "needs PARI/GP"]
fn pari_agrees() {
    let rng = &mut Rng::with_seed(1993);
    let mut cases = vec![(3000, "pi()".to_string())];
    for (count, scales) in [(10_000, 0..40), (2000, 40..200), (200, 200..3000)] {
        cases.extend((0..count).map(|_| (rng.u32(scales.clone()), random_real_call(rng))));
    }
    cases.extend((0..3000).map(|_| (30, random_exact_call(rng))));
    let long = [(); 3].map(|()| digits(90_000, rng));
    cases.push((0, format!("gcd({}e9999,{}e9999)", long[0], long[1])));
    cases.push((0, format!("modexp({},98765,{})", long[0], long[2])));
    cases.extend(["fact(140000)", "binom(300000,100001)"].map(|call| (0, call.into())));

    let mut script = String::from(
        "pi()=Pi;\natan2(y,x)=arg(x+I*y);\nlog2(x)=log(x)/log(2);\nlog10(x)=log(x)/log(10);\n\
         pow(x,y)=x^y;\nfact(n)=n!;\nbinom(n,k)=binomial(n,k);\n\
         modexp(b,e,m)=lift(Mod(b,m)^e);\nnearest(x,n)=sign(x)*floor(abs(x)*10^n+1/2)/10^n;\n",
    );
    for (scale, call) in &cases {
        let (name, arguments) = call.trim_end_matches(')').split_once('(').unwrap();
        let fraction = |text: &str| {
            let (value, context) = (constant(text), at_scale(0));
            let places = value.scale().get();
            format!("{}/10^{places}", value.move_point(places.into(), &context).unwrap())
        };
        let arguments: Vec<_> = arguments.split_terminator(',').map(fraction).collect();
        // A value that is this near a boundary is on it, and GP may have fallen just short.
        let near = 700;
        script += &format!("default(realprecision,{})\n", scale + 2 * near);
        script += &format!("y={name}({})*10^{scale};", arguments.join(","));
        script += &format!("print(floor(abs(y)+10^-{near})*sign(y))\n");
    }
    let expected = pari::run(&script);
    assert_eq!(expected.len(), cases.len());
    for ((scale, call), expected) in cases.iter().zip(expected) {
        let expected = constant(&format!("{expected}e-{scale}"));
        assert_eq!(value(call, *scale), expected, "{call} at scale {scale}");
    }
}
