//! Seeded generators, and a plain model of a decimal to hold the tuned one against.

use c_bc_number::{Base, Context, Decimal, FaceValue, FractionScale, LiteralRules, Scale};
use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, UBig};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// `cases` seeded cases, or as many as `PROPTEST_CASES` says.
pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1993),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

pub fn at_scale(places: u32) -> Context {
    let mut context = Context::default();
    context.set_scale(Scale::new(places.into()).unwrap());
    context
}

pub fn number(text: &str) -> Decimal {
    text.parse().unwrap()
}

pub const RULES: LiteralRules =
    LiteralRules { face_value: FaceValue::LoneDigit, fraction_scale: FractionScale::Equivalent };

/// A number that may have an exponent.
pub fn constant(text: &str) -> Decimal {
    match text.strip_prefix('-') {
        Some(rest) => -&constant(rest),
        None => Decimal::parse_constant(text.as_bytes(), Base::TEN, RULES, &at_scale(0)).unwrap(),
    }
}

pub fn ten_to(places: u32) -> IBig {
    IBig::from(10).pow(places as usize)
}

/// `mantissa / 10^scale`.
#[derive(Clone, Debug)]
pub struct Model {
    pub mantissa: IBig,
    pub scale: u32,
}

impl Model {
    /// `numerator / denominator`, truncated to `scale`.
    pub fn ratio(numerator: IBig, denominator: IBig, scale: u32) -> Self {
        let mantissa = numerator * ten_to(scale) / denominator;
        Self { mantissa, scale }
    }

    pub fn unit(&self) -> IBig {
        ten_to(self.scale)
    }

    /// With every decimal place, as `Debug` writes a `Decimal`.
    pub fn text(&self) -> String {
        let places = self.scale as usize;
        let digits = (&self.mantissa).unsigned_abs().to_string();
        let mut text = format!("{digits:0>width$}", width = places + 1);
        if places > 0 {
            text.insert(text.len() - places, '.');
        }
        if self.mantissa < IBig::ZERO {
            text.insert(0, '-');
        }
        text
    }

    pub fn decimal(&self) -> Decimal {
        number(&self.text())
    }

    /// Checks the digits, the scale, and that a small integer is seen to be one.
    #[track_caller]
    pub fn assert_is(&self, actual: &Decimal) {
        assert_eq!(format!("{actual:?}"), self.text());
        let small = i64::try_from(&self.mantissa).ok();
        assert_eq!(actual.as_i64(), small.filter(|_| self.scale == 0));
        assert_eq!(actual.is_zero(), self.mantissa.is_zero());
        assert_eq!(actual.is_negative(), self.mantissa < IBig::ZERO);
    }
}

/// Scales that crowd around the places where the method changes.
pub fn scales() -> impl Strategy<Value = u32> {
    prop_oneof![
        4 => Just(0),
        2 => Just(20),
        6 => 0..40u32,
        2 => 40..60u32,
        1 => 120..135u32,
        1 => 60..270u32,
        1 => 500..530u32,
    ]
}

/// Magnitudes of every size, with many next to a power of two or ten.
pub fn magnitudes() -> impl Strategy<Value = UBig> {
    let near = |centre: UBig, offset: u8| (centre + offset).max(2u8.into()) - 2u8;
    let edges = prop::sample::select(&[32, 63, 64, 118, 119, 120, 127, 128, 192][..]);
    let word = prop::sample::select(&[0, 1, (1 << 63) - 1, 1 << 63, u64::MAX - 1, u64::MAX][..])
        .prop_map(u64::to_le_bytes);
    let byte = prop_oneof![4 => any::<u8>(), 1 => Just(0), 1 => Just(255)];
    prop_oneof![
        1 => (0..12u8).prop_map(UBig::from),
        8 => (any::<u128>(), 0..128u32).prop_map(|(bits, shift)| UBig::from(bits >> shift)),
        2 => (edges, 0..5u8).prop_map(move |(bits, offset)| near(UBig::ONE << bits, offset)),
        1 => (0..130usize, 0..5u8).prop_map(move |(bits, offset)| near(UBig::ONE << bits, offset)),
        2 => (0..80u32, 0..5u8)
            .prop_map(move |(digits, offset)| near(ten_to(digits).unsigned_abs(), offset)),
        2 => prop::collection::vec(byte.clone(), 14..70).prop_map(|b| UBig::from_le_bytes(&b)),
        // Words like these take long division through its rare corrections.
        2 => prop::collection::vec(word, 1..9).prop_map(|w| UBig::from_le_bytes(w.as_flattened())),
        1 => prop::collection::vec(byte, 70..700).prop_map(|b| UBig::from_le_bytes(&b)),
    ]
}

pub fn models() -> impl Strategy<Value = Model> {
    (magnitudes(), any::<bool>(), scales()).prop_map(|(magnitude, negative, scale)| Model {
        mantissa: IBig::from_parts(negative.into(), magnitude),
        scale,
    })
}
