//! Natural numbers in base 10^9, by the methods of section 8 of Mark Hopkins' notes on C-BC.
//!
//! Nothing here is wider than 32 bits, or shares code with the crate or with `dashu`.

use std::cmp::Ordering;

pub const N: u32 = 1_000_000_000;

/// `a * b` as two digits, high and low. `N = 32000 * 31250`, and the factors are split one by each.
pub fn multiply(a: u32, b: u32) -> (u32, u32) {
    const R0: u32 = 32_000;
    const R1: u32 = 31_250;
    let ((a1, a0), (b0, b1)) = ((a / R0, a % R0), (b / R1, b % R1));
    let (by_r1, by_r0) = (a0 * b0, a1 * b1);
    let low = by_r0 % R1 * R0 + by_r1 % R0 * R1 + a0 * b1;
    (a1 * b0 + by_r1 / R0 + by_r0 / R1 + low / N, low % N)
}

/// The quotient and remainder of `carry * N + a` by `d`, where `carry < d <= N`.
pub fn divide(carry: u32, a: u32, d: u32) -> (u32, u32) {
    /// The cube root of `N`.
    const R: u32 = 1000;
    if d < R {
        let rest = N % d * carry + a;
        return (N / d * carry + rest / d, rest % d);
    }
    let thousands = [a / (R * R), a / R % R, a % R].into_iter();
    if d < R * R {
        let step = |(q, rest), digit| (q * R + (rest * R + digit) / d, (rest * R + digit) % d);
        return thousands.fold((0, carry), step);
    }
    // `g * R` is just above `d`, so dividing by `g` falls a little short, and the rest makes it up.
    let g = d.div_ceil(R);
    let step = |(q, rest): (u32, u32), digit| {
        (q * R + rest / g, rest / g * (g * R - d) + rest % g * R + digit)
    };
    let (q, rest) = thousands.fold((0, carry), step);
    (q + rest / d, rest % d)
}

/// Digits from the lowest, with no zero on top.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Natural(Vec<u32>);

impl Natural {
    pub fn new(mut digits: Vec<u32>) -> Self {
        while digits.pop_if(|top| *top == 0).is_some() {}
        Self(digits)
    }

    /// From the digits in a base below `N`, highest first.
    pub fn from_base(digits: &[u32], base: u32) -> Self {
        let append =
            |sum: Self, &digit| sum.mul(&Self::new(vec![base])).add(&Self::new(vec![digit]));
        digits.iter().fold(Self::new(Vec::new()), append)
    }

    /// The digits in `base`, highest first, by repeated division.
    pub fn to_base(&self, base: u32) -> Vec<u32> {
        let (mut rest, mut digits) = (self.clone(), Vec::new());
        while !rest.is_zero() {
            let digit;
            (rest, digit) = rest.div_digit(base);
            digits.push(digit);
        }
        digits.reverse();
        digits
    }

    pub fn parse(text: &str) -> Self {
        let digit = |chunk| str::from_utf8(chunk).unwrap().parse().unwrap();
        Self::new(text.as_bytes().rchunks(9).map(digit).collect())
    }

    /// In decimal, with leading zeros.
    pub fn text(&self) -> String {
        ["0".into()].into_iter().chain(self.0.iter().rev().map(|d| format!("{d:09}"))).collect()
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn add(&self, other: &Self) -> Self {
        let digit = |number: &Self, place| number.0.get(place).copied().unwrap_or(0);
        let mut carry = 0;
        let sum = (0..=self.0.len().max(other.0.len())).map(|place| {
            let sum = digit(self, place) + digit(other, place) + carry;
            carry = sum / N;
            sum % N
        });
        Self::new(sum.collect())
    }

    pub fn mul(&self, other: &Self) -> Self {
        let mut product = vec![0; self.0.len() + other.0.len()];
        for (row, &a) in self.0.iter().enumerate() {
            let mut carry = 0;
            for (sum, &b) in product[row..].iter_mut().zip(&other.0) {
                let (high, low) = multiply(a, b);
                let total = *sum + low + carry;
                (carry, *sum) = (high + total / N, total % N);
            }
            product[row + other.0.len()] = carry;
        }
        Self::new(product)
    }

    pub fn div_digit(&self, divisor: u32) -> (Self, u32) {
        let (mut quotient, mut rest) = (self.0.clone(), 0);
        for digit in quotient.iter_mut().rev() {
            (*digit, rest) = divide(rest, *digit, divisor);
        }
        (Self::new(quotient), rest)
    }

    /// `self * 10^places`.
    pub fn raised(&self, places: u32) -> Self {
        let shifted = Self::new([&vec![0; places as usize / 9][..], &self.0].concat());
        shifted.mul(&Self::new(vec![10u32.pow(places % 9)]))
    }

    /// `self / 10^places`.
    pub fn lowered(&self, places: u32) -> Self {
        let shifted = self.0.iter().skip(places as usize / 9).copied().collect();
        Self(shifted).div_digit(10u32.pow(places % 9)).0
    }
}

impl Ord for Natural {
    fn cmp(&self, other: &Self) -> Ordering {
        let by_digits = || self.0.iter().rev().cmp(other.0.iter().rev());
        self.0.len().cmp(&other.0.len()).then_with(by_digits)
    }
}

impl PartialOrd for Natural {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
