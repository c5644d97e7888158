//! Galois fields: their laws, their text, and which of them exist.

use c_bc_number::{Context, Decimal, Error, Field, FieldError, Galois};
use fastrand::Rng;

use crate::pari;
use crate::support::number;

/// `p` and `m` on both sides of each change of method, and the largest that there are.
#[rustfmt::skip]
const SHAPES: &[(u16, usize)] = &[
    (2, 1), (2, 2), (2, 3), (2, 4), (2, 5), (2, 8), (2, 16), (2, 17), (2, 63), (2, 64), (2, 65),
    (2, 127), (2, 128), (2, 129), (2, 193), (2, 255), (3, 1), (3, 2), (3, 5), (3, 11), (3, 12),
    (3, 40), (3, 41), (7, 3), (13, 2), (17, 2), (251, 9), (257, 1), (65521, 1), (65521, 16),
];

fn field(p: u16, residue: &[u16]) -> Result<Field, FieldError> {
    let m = Decimal::from(residue.len() as i64);
    Field::new(&i32::from(p).into(), &m, |power| i32::from(residue[power]).into())
}

fn random_digits(p: u16, m: usize, rng: &mut Rng) -> Vec<u16> {
    (0..m).map(|_| rng.u16(..p)).collect()
}

fn random_fields(rng: &mut Rng) -> Vec<Field> {
    let mut find = |p, m| loop {
        if let Ok(field) = field(p, &random_digits(p, m, rng)) {
            return field;
        }
    };
    // A search for a field this long would be slow.
    let mut longest = [0; 161];
    (longest[0], longest[6], longest[16]) = (1, 1, 1);
    SHAPES.iter().map(|&(p, m)| find(p, m)).chain([field(3, &longest).unwrap()]).collect()
}

/// Often with a low degree, or zero.
fn random_element(field: &Field, rng: &mut Rng) -> Galois {
    let length = if rng.u8(..4) == 0 { rng.usize(..=field.degree()) } else { field.degree() };
    field.element(random_digits(field.base(), length, rng).iter().map(|&d| i32::from(d).into()))
}

fn digits(field: &Field, value: &Galois) -> Vec<u64> {
    field.coefficients(value).map(u64::from).collect()
}

/// Horner's rule, one coefficient at a time.
fn plain_product(field: &Field, a: &Galois, b: &Galois) -> Vec<u64> {
    let (a, residue) = (digits(field, a), digits(field, &field.residue()));
    digits(field, b).iter().rfold(vec![0; field.degree()], |mut product, factor| {
        let top = product.pop().unwrap();
        product.insert(0, 0);
        let term = |power: usize| product[power] + top * residue[power] + factor * a[power];
        (0..a.len()).map(|power| term(power) % u64::from(field.base())).collect()
    })
}

fn text(field: &Field, value: &Galois) -> String {
    let mut text = Vec::new();
    field.write(value, &mut text);
    String::from_utf8(text).unwrap()
}

fn check_laws(f: &Field, rng: &mut Rng) {
    let [a, b, c] = [(); 3].map(|()| random_element(f, rng));
    let sum = digits(f, &a).into_iter().zip(digits(f, &b)).map(|(a, b)| a + b);
    let sum: Vec<u64> = sum.map(|sum| sum % u64::from(f.base())).collect();
    assert_eq!(digits(f, &f.add(&a, &b)), sum, "{f:?}");
    assert_eq!(digits(f, &f.mul(&a, &b)), plain_product(f, &a, &b), "{f:?}");
    assert_eq!(f.mul(&a, &b), f.mul(&b, &a), "{f:?}");
    assert_eq!(f.mul(&f.mul(&a, &b), &c), f.mul(&a, &f.mul(&b, &c)), "{f:?}");
    assert_eq!(f.mul(&a, &f.add(&b, &c)), f.add(&f.mul(&a, &b), &f.mul(&a, &c)), "{f:?}");
    assert_eq!(f.add(&f.sub(&a, &b), &b), a, "{f:?}");
    assert!(f.add(&a, &f.neg(&a)).is_zero(), "{f:?}");
    assert_eq!(f.mul(&a, &Galois::ONE), a, "{f:?}");
    let quotient = if b.is_zero() { Err(Error::DivisionByZero) } else { Ok(a) };
    assert_eq!(f.div(&f.mul(&a, &b), &b), quotient, "{f:?}");
    let count = rng.i32(0..9);
    let power = (0..count).fold(Galois::ONE, |power, _| f.mul(&power, &a));
    let pow = |count: i32| f.pow(&a, &count.into(), &Context::default());
    assert_eq!((pow(count), pow(-count)), (Ok(power), f.div(&Galois::ONE, &power)), "{f:?}");
    assert_eq!(f.parse(text(f, &a).as_bytes()), Ok(a), "{f:?}");
}

#[test]
fn the_laws_hold_in_fields_of_every_shape() {
    let (rng, context) = (&mut Rng::with_seed(1993), &Context::default());
    let fields = random_fields(rng);
    for f in &fields {
        let order = Decimal::from(i32::from(f.base())).pow(&(f.degree() as i64).into(), context);
        let order = order.unwrap();
        for _ in 0..2 {
            (0..300 / f.degree() + 3).for_each(|_| check_laws(f, rng));
            // A small field changes its method once it has been used enough.
            let uses = order.to_i64().filter(|&order| order <= 1 << 16).unwrap_or(0);
            assert!((0..uses).all(|_| f.mul(&Galois::ZERO, &Galois::ONE).is_zero()));
        }
        let a = random_element(f, rng);
        for count in [order.clone(), order.pow(&5.into(), context).unwrap()] {
            assert_eq!(f.pow(&a, &count, context), Ok(a), "{f:?}");
            assert_eq!(f.pow(&Galois::ZERO, &count, context), Ok(Galois::ZERO), "{f:?}");
        }
        // Strangers have no meaning here, but they are harmless.
        for stranger in fields.iter().step_by(5).map(|other| random_element(other, rng)) {
            let mixed = f.sub(&f.add(&stranger, &a), &f.mul(&stranger, &stranger));
            let mixed = f.div(&mixed, &stranger).unwrap_or(stranger);
            assert!(f.parse(text(f, &mixed).as_bytes()).is_ok(), "{f:?}");
        }
    }
}

/// Gauss's count: `p^m` is the sum of `d * irreducible(d)` over the divisors `d` of `m`.
#[test]
fn there_are_as_many_fields_as_irreducible_polynomials() {
    for (p, highest) in [(2u16, 12), (3, 6), (5, 4), (31, 2)] {
        let mut counts = vec![0];
        for m in 1..=highest {
            let order = p.pow(m);
            let residue = |n: u16| (0..m).map(|power| n / p.pow(power) % p).collect::<Vec<_>>();
            counts.push((0..order).filter(|&n| field(p, &residue(n)).is_ok()).count() as u32);
            let roots: u32 = (1..=m).filter(|d| m % d == 0).map(|d| d * counts[d as usize]).sum();
            assert_eq!(roots, order.into(), "GF({p}^{m})");
        }
    }
    assert_eq!((0..=u16::MAX).filter(|&p| field(p, &[1]).is_ok()).count(), 6542);
}

#[test]
fn refusals_come_in_order() {
    for (p, m, error) in [
        ("4", "0", FieldError::DegreeTooSmall),
        ("2", "0.9", FieldError::DegreeTooSmall),
        ("2", "-1", FieldError::DegreeTooSmall),
        ("65536", "300", FieldError::BaseTooLarge),
        ("100000000000000000000", "1", FieldError::BaseTooLarge),
        ("65535.5", "300", FieldError::NotPrime),
        ("0", "1", FieldError::NotPrime),
        ("-3", "1", FieldError::NotPrime),
        ("2", "256", FieldError::OrderTooLarge),
        ("3", "162", FieldError::OrderTooLarge),
        ("2", "100000000000000000000", FieldError::OrderTooLarge),
        ("5", "110", FieldError::Reducible),
        ("2.9", "255.9", FieldError::Reducible),
    ] {
        assert_eq!(Field::new(&number(p), &number(m), |_| Decimal::ZERO), Err(error), "{p} {m}");
    }
}

#[test]
fn text_is_reduced_as_it_is_read() {
    for (p, residue, read, written) in [
        (2, &[1, 1][..], "33", "11"),
        (2, &[1, 1], "1 00", "11"),
        (2, &[1, 1], "1000000", "01"),
        (13, &[2, 0], "Bc", "bc"),
        (17, &[3, 0], "10", "0 10"),
        (17, &[3, 0], " 1\t0  12 ", "0 4"),
        (65521, &[5], "1 100000000000000000000", "96f9"),
    ] {
        let field = field(p, residue).unwrap();
        assert_eq!(text(&field, &field.parse(read.as_bytes()).unwrap()), written);
    }
    for wrong in ["", " ", "1g", "-1"] {
        assert_eq!(Field::default().parse(wrong.as_bytes()), Err(Error::Malformed));
    }
}

#[test]
fn coefficients_of_any_size_and_sign_are_reduced() {
    let field = field(7, &[3, 0, 0]).unwrap();
    let values = ["-1.9", "100000000000000000000.5", "-100000000000000000000", "1"];
    assert_eq!(text(&field, &field.element(values.map(number))), "526");
}

#[test]
#[ignore = "needs PARI/GP"]
fn pari_agrees_on_which_polynomials_are_irreducible() {
    let rng = &mut Rng::with_seed(1993);
    let mut cases = Vec::new();
    for field in random_fields(rng) {
        let (p, m) = (field.base(), field.degree());
        cases.push((p, field.coefficients(&field.residue()).collect()));
        cases.extend((0..20).map(|_| (p, random_digits(p, m, rng))));
    }
    let script = cases.iter().map(|(p, residue): &(u16, Vec<u16>)| {
        format!("print(polisirreducible(Mod(1,{p})*(x^{}-Polrev({residue:?}))))\n", residue.len())
    });
    let ours = cases.iter().map(|(p, residue)| u8::from(field(*p, residue).is_ok()).to_string());
    assert_eq!(ours.collect::<Vec<_>>(), pari::run(&script.collect::<String>()));
}
