//! Decimals against arithmetic in base 10^9, at every size where the method changes.

mod billions;

use c_bc_number::{
    Base, Decimal, FaceValue, Format, FractionScale, LargeDigits, LastDigit, Letters, LiteralRules,
};
use fastrand::Rng;
use proptest::prelude::*;

use self::billions::{N, Natural, divide, multiply};
use crate::support::{at_scale, magnitudes, number, scales, seeded};

/// `mantissa / 10^scale` both ways.
#[derive(Debug)]
struct Pair {
    fast: Decimal,
    mantissa: Natural,
    scale: u32,
}

impl Pair {
    fn new(digits: &str, scale: u32) -> Self {
        let mut text = "0".repeat((scale as usize + 1).saturating_sub(digits.len())) + digits;
        text.insert(text.len() - scale as usize, '.');
        Self { fast: number(&text), mantissa: Natural::parse(digits), scale }
    }

    fn at(&self, scale: u32) -> Natural {
        self.mantissa.raised(scale - self.scale)
    }
}

/// The magnitude of a result, which must have this scale.
#[track_caller]
fn mantissa(result: Result<Decimal, c_bc_number::Error>, scale: u32) -> Natural {
    let result = result.unwrap();
    assert_eq!(result.scale().get(), scale);
    Natural::parse(&result.to_string().replace(['-', '.'], ""))
}

fn check_sums(a: &Pair, b: &Pair) {
    let (context, scale) = (at_scale(0), a.scale.max(b.scale));
    let (left, right) = (a.at(scale), b.at(scale));
    assert_eq!(a.fast.cmp(&b.fast), left.cmp(&right));
    assert_eq!(mantissa(a.fast.add(&b.fast, &context), scale), left.add(&right));
    let difference = a.fast.sub(&b.fast, &context);
    assert_eq!(difference.as_ref().unwrap().is_negative(), left < right);
    let distance = mantissa(difference, scale);
    assert_eq!(distance.add((&left).min(&right)), left.max(right));
}

fn check_product(a: &Pair, b: &Pair, scale: u32) {
    let kept = (a.scale + b.scale).min(scale.max(a.scale).max(b.scale));
    let expected = a.mantissa.mul(&b.mantissa).lowered(a.scale + b.scale - kept);
    assert_eq!(mantissa(a.fast.mul(&b.fast, &at_scale(scale)), kept), expected);
}

/// Only the right quotient and remainder make up the dividend with a remainder that is small.
fn check_quotient(a: &Pair, b: &Pair, scale: u32) {
    let (context, common) = (at_scale(scale), a.scale.max(scale + b.scale));
    let quotient = mantissa(a.fast.div(&b.fast, &context), scale);
    let remainder = mantissa(a.fast.rem(&b.fast, &context), common);
    let step = b.at(common - scale);
    assert!(remainder < step);
    assert_eq!(quotient.mul(&step).add(&remainder), a.at(common));
}

fn check_root(a: &Pair, scale: u32) {
    let kept = scale.max(a.scale);
    let root = mantissa(a.fast.sqrt(&at_scale(scale)), kept);
    let square = root.mul(&root);
    assert!((&square..=&square.add(&root).add(&root)).contains(&&a.at(2 * kept)));
}

fn check_conversion(value: &Natural, base: u32) {
    let (context, fast) = (at_scale(0), number(&value.text()));
    let digits = if value.is_zero() { vec![0] } else { value.to_base(base) };
    let letters = || digits.iter().map(|&digit| char::from_digit(digit, base).unwrap());
    let format = Format {
        letters: Letters::Lower,
        leading_zero: true,
        last_digit: LastDigit::Truncate,
        large_digits: LargeDigits::SpacePadded,
    };
    let mut written = Vec::new();
    fast.write(&mut written, Base::new(base).unwrap(), format, &context).unwrap();
    let written = String::from_utf8(written).unwrap();
    if base <= 16 {
        assert_eq!(written, letters().collect::<String>());
    } else {
        let written = written.split_whitespace().map(|digit| digit.parse().unwrap());
        assert_eq!(written.collect::<Vec<u32>>(), digits);
    }
    if base <= 36 {
        let rules = LiteralRules {
            face_value: FaceValue::LoneDigit,
            fraction_scale: FractionScale::Equivalent,
        };
        let text: String = letters().collect();
        let read = Decimal::parse(text.as_bytes(), Base::new(base).unwrap(), rules, &context);
        assert_eq!(mantissa(read, 0), Natural::from_base(&digits, base));
    }
}

/// A number that fills exactly `words` words of 64 bits.
fn digits_for(words: usize, rng: &mut Rng) -> String {
    let length = (words as f64 * 64.0 * std::f64::consts::LOG10_2) as usize - rng.usize(..18);
    let mut digits = String::from(rng.char('1'..='9'));
    digits.extend((1..length).map(|_| rng.digit(10)));
    digits
}

fn pairs() -> impl Strategy<Value = Pair> {
    (magnitudes(), scales()).prop_map(|(digits, scale)| Pair::new(&digits.to_string(), scale))
}

fn billion_digits() -> impl Strategy<Value = u32> {
    prop_oneof![0..N, 0..2000u32, 999_000..1_001_000u32, N - 2000..N]
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn the_reference_agrees_with_wide_words(a in billion_digits(), b in billion_digits(), c in 0..N) {
        let join = |high: u32, low: u32| u64::from(high) * u64::from(N) + u64::from(low);
        let (high, low) = multiply(a, b);
        prop_assert!(low < N);
        prop_assert_eq!(join(high, low), u64::from(a) * u64::from(b));
        let divisor = b + 1;
        for carry in [c % divisor, b] {
            let (quotient, rest) = divide(carry, a, divisor);
            let (dividend, divisor) = (join(carry, a), u64::from(divisor));
            prop_assert_eq!((quotient.into(), rest.into()), (dividend / divisor, dividend % divisor));
        }
    }

    #[test]
    fn arithmetic_agrees(a in pairs(), b in pairs(), scale in scales()) {
        check_sums(&a, &b);
        check_product(&a, &b, scale);
        check_root(&a, scale);
        if !b.mantissa.is_zero() {
            check_quotient(&a, &b, scale);
        }
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn conversions_agree(a in pairs(), base in prop_oneof![2..=16u32, 17..=36u32, 37..N]) {
        check_conversion(&a.mantissa, base);
    }

    #[test]
    fn powers_agree(base in any::<u32>(), scale in 0..12u32, count in 1..400u32, wanted in 0..40u32) {
        let base = Pair::new(&base.to_string(), scale);
        let exact = (1..count).fold(base.mantissa.clone(), |power, _| power.mul(&base.mantissa));
        let kept = (scale * count).min(scale.max(wanted));
        let power = base.fast.pow(&i64::from(count).into(), &at_scale(wanted));
        prop_assert_eq!(mantissa(power, kept), exact.lowered(scale * count - kept));
    }
}

/// The lengths pass from rows to halves, in products, quotients and roots.
#[test]
fn arithmetic_agrees_on_both_sides_of_each_change_of_method() {
    let rng = &mut Rng::with_seed(1993);
    for words in (1..=34).chain([40, 41, 49, 50]).chain(95..=98).chain([192, 193]) {
        for other in [1, 2, words, 2 * words + 1] {
            let a = Pair::new(&digits_for(other, rng), rng.u32(..3) * 130);
            let b = Pair::new(&digits_for(words, rng), rng.u32(..2) * 20);
            check_sums(&a, &b);
            check_product(&a, &b, 0);
            check_quotient(&a, &b, rng.u32(..2) * 600);
            check_root(&a, 0);
        }
    }
    for words in [15, 16, 17, 33, 65] {
        for base in [7, 16, 36, 1000, N - 1] {
            check_conversion(&Natural::parse(&digits_for(words, rng)), base);
        }
    }
}

/// Past the reach of a quadratic reference, results are checked modulo some primes. These lengths
/// use transforms of several lengths, and division by a reciprocal.
#[test]
fn the_longest_numbers_agree_modulo_primes() {
    let (rng, context) = (&mut Rng::with_seed(1993), at_scale(0));
    let primes = [999_999_937, 999_983, 997];
    let residues = |value: &Natural| primes.map(|p| value.div_digit(p).1);
    let folded = |value: &Natural, p| Natural::new(vec![value.div_digit(p).1]);
    for words in [650, 750, 1001, 1400, 2600, 4100, 12_000, 17_000] {
        let [a, b, c] =
            [words, words, words - 1].map(|words| Pair::new(&digits_for(words, rng), 0));
        let sum = a.fast.mul(&b.fast, &context).unwrap().add(&c.fast, &context).unwrap();
        let expected = primes.map(|p| {
            folded(&a.mantissa, p).mul(&folded(&b.mantissa, p)).add(&c.mantissa).div_digit(p).1
        });
        assert_eq!(residues(&mantissa(Ok(sum.clone()), 0)), expected, "{words} words");
        assert!(sum.div(&b.fast, &context) == Ok(a.fast.clone()), "{words} words");
        assert!(sum.rem(&b.fast, &context) == Ok(c.fast.clone()), "{words} words");
        let square = a.fast.pow(&2.into(), &context).unwrap().add(&c.fast, &context).unwrap();
        assert!(square.sqrt(&context) == Ok(a.fast), "{words} words");
    }
}
