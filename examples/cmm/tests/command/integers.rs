//! Every operation on bits, at every width, against the manual's definitions in `i128`.
//!
//! Each is tried on registers, with a constant on the right, and in an initial value, since the
//! compiler has a path for each.

use std::fmt::Write;

use crate::{on_text, printed};

const OPERATIONS: [&str; 33] = [
    "x + y", "x +u y", "x +t y", "x +ut y", "x - y", "x -u y", "x -t y", "x -ut y", "x * y",
    "x *u y", "x *t y", "x *ut y", "x *h y", "x *uh y", "x / y", "x /u y", "x /t y", "x /ut y",
    "x % y", "x %u y", "x %t y", "x & y", "x | y", "x ^ y", "x << y", "x >> y", "x >>u y",
    "neg%(x)", "neg%t(x)", "abs%(x)", "abs%t(x)", "sign%(x)", "~(x)",
];
const OVERFLOW: u8 = 1;
const UNDEFINED: u8 = 8;

/// The value, unless it is undefined, and the exception.
fn model(operation: &str, width: u32, x: i128, y: i128) -> (Option<i128>, u8) {
    let written = operation.trim_start_matches("x ").trim_end_matches(" y").trim_end_matches("(x)");
    let symbol = written.trim_end_matches(['t', 'u', 'h']);
    let has = |flag| written[symbol.len()..].contains(flag);
    let signed = |value: i128| value << (128 - width) >> (128 - width);
    let read = |value: i128| if has('u') { value.rem_euclid(1 << width) } else { signed(value) };
    let (x, y) = (read(x), read(y));
    let floor = || x / y - i128::from(x % y != 0 && (x < 0) != (y < 0));
    let exact = match symbol {
        "/" | "%" if y == 0 => return (None, if has('t') { UNDEFINED } else { 0 }),
        "+" => x + y,
        "-" => x - y,
        "*" if has('h') => x.wrapping_mul(y) >> width,
        "*" => x.wrapping_mul(y),
        "/" => floor(),
        "%" => x - floor() * y,
        "&" => x & y,
        "|" => x | y,
        "^" => x ^ y,
        "<<" => x << y.rem_euclid(width.into()),
        ">>" => x >> y.rem_euclid(width.into()),
        "neg%" => -x,
        "abs%" => x.abs(),
        "sign%" => x.signum(),
        "~" => !x,
        _ => panic!("{operation} has no model"),
    };
    (Some(signed(exact)), if has('t') && read(exact) != exact { OVERFLOW } else { 0 })
}

fn try_width(width: u32) {
    let most = (1_i128 << (width - 1)) - 1;
    let random = fastrand::Rng::with_seed(width.into()).i128(0..most);
    let values = [0, 1, -1, 2, 7, -7, 16, random, -random, most, -most - 1];
    let (ty, bytes, count) = (format!("bits{width}"), width / 8, values.len());

    let list = values.map(|it| it.to_string()).join(", ");
    let mut program = format!(
        r#"import printf;
        data {{ values: {ty}[]{{{list}}}; }}
        show({ty} it) {{ foreign C printf("%ld %d\n\0", it, Sys.Indicators); Sys.Indicators = 0; }}
        main() {{ bits64 i, j; {ty} x, y;"#
    );
    let mut data = String::new();
    let mut expected = Vec::new();
    for (index, operation) in OPERATIONS.into_iter().enumerate() {
        let mut body = format!(
            "j = 0; y{index}: y = {ty}[values + j * {bytes}]; show({operation});
             j = j + 1; if j < {count} {{ goto y{index}; }}"
        );
        let constants = if operation.ends_with('y') { &values[..] } else { &[] };
        for y in constants {
            write!(body, "show({});", operation.replace('y', &y.to_string())).unwrap();
        }
        writeln!(
            program,
            "i = 0; x{index}: x = {ty}[values + i * {bytes}]; {body}
             i = i + 1; if i < {count} {{ goto x{index}; }}"
        )
        .unwrap();
        for x in values {
            expected.extend(
                values
                    .iter()
                    .chain(constants)
                    .map(|&y| (operation, x, y, model(operation, width, x, y))),
            );
        }
    }

    let mut folded = 0;
    for operation in OPERATIONS {
        for (x, y) in values.into_iter().flat_map(|x| values.map(|y| (x, y))) {
            if let (Some(value), _) = model(operation, width, x, y) {
                write!(
                    data,
                    "{}, ",
                    operation.replace('x', &x.to_string()).replace('y', &y.to_string())
                )
                .unwrap();
                expected.push((operation, x, y, (Some(value), 0)));
                folded += 1;
            }
        }
    }
    write!(
        program,
        "i = 0; next: show({ty}[folded + i * {bytes}]); i = i + 1; if i < {folded} {{ goto next; }} }}
         data {{ folded: {ty}[]{{{data}}}; }}"
    )
    .unwrap();

    let output = printed(on_text("run", program, &[]));
    assert_eq!(output.lines().count(), expected.len());
    for (line, (operation, x, y, (value, exception))) in output.lines().zip(expected) {
        let (got, recorded) = line.split_once(' ').unwrap();
        let got = (value.and(got.parse().ok()), recorded.parse().unwrap());
        assert_eq!(got, (value, exception), "{operation} in {ty}, with x = {x} and y = {y}");
    }
}

#[test]
fn operations_follow_their_definitions() {
    [8, 16, 32, 64].into_iter().for_each(try_width);
}
