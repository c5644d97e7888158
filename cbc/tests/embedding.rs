//! What an interpreter keeps to, whatever the program that embeds it does.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use c_bc::syntax::{BaseType, Event, Output, Reader, Span, Symbol, cbc};
use c_bc::{Capture, Dialect, Interpreter, Interrupt};
use fastrand::Rng;

#[test]
fn a_panic_in_a_native_function_ends_the_calls() {
    let dialect = Dialect::cbc().with_function("boom", 0, |_, _| panic!("as it should"));
    let mut cbc = Interpreter::with_host(dialect, Capture::new());
    cbc.eval("x = 1; a[0] = 2; define f(x) { auto a[]; ibase = 2; return boom() }").unwrap();
    assert!(catch_unwind(AssertUnwindSafe(|| cbc.eval("f(5)"))).is_err());
    assert_eq!(cbc.eval("x; a[0]; 10").unwrap(), "1\n2\n10\n");
}

#[test]
fn each_interpreter_has_its_own_memory_limit() {
    // Each number takes 4 MB, and 150 of them more than half the limit.
    let fill = "x = 2^2^25; for (i = 0; i < 150; i++) a[i] = x + i";
    let [mut first, mut second] = [(); 2].map(|()| Interpreter::new());
    first.eval(fill).unwrap();
    second.eval(fill).unwrap();
    let error = second.eval("for (i = 0; i < 150; i++) b[i] = x + i").unwrap_err();
    assert!(error.to_string().contains("out of memory"), "{error}");
}

/// Every symbol, in the company that it should keep.
const SAMPLE: &str = r#"
    number *p, **q, a[][], (*r)[]; complex z; galois g; string s
    define f(n, v[]) { auto w[], k; complex c; if (n < 2) return n; w[n] = v[k++]; return f(n - 1, w[]) }
    define string t(string u, *y) { *y += 1; return *y ? u : "none" }
    p = &x; q = &p; **q = 2; r = a[]; a[1] = a[0]; (*r)[x] = -x; p = b[]; p++; <- p - b[], !p
    for (i = 0; i < 3; i++) { if (i == 1) continue; else z += comp(i, 1) ^ 2; g = g * $1 + 0 }
    { do { new p; free p; if (x && z || s) break } while (--i); goto end; halt; end: t(s, &x) }
    -> x, s; x = (f(3, a[1]), sqrt(x) % 2); while (0) return
"#;

fn words(text: &str) -> Vec<Vec<Symbol>> {
    let (mut reader, mut out, mut words) = (cbc::reader(), Output::default(), Vec::new());
    text.split_inclusive('\n').for_each(|line| reader.line(line.as_bytes(), 0, &mut out));
    reader.end(&mut out);
    while let Some(event) = out.next_event() {
        let Event::Command(word) = event else { panic!("the sample has a syntax error") };
        words.push(word.map(|(symbol, _)| symbol).collect());
    }
    words
}

/// Emits its words, whatever the text is.
struct Babble(Vec<Vec<Symbol>>, Rng);

impl Reader for Babble {
    fn line(&mut self, _: &[u8], _: usize, out: &mut Output) {
        for word in self.0.drain(..) {
            let mut span = || Span::new(self.1.usize(..9), self.1.usize(..9));
            word.into_iter().for_each(|symbol| out.emit(symbol, span()));
            out.end_command(span());
        }
    }

    fn pause(&mut self, _: &mut Output) {}

    fn end(&mut self, _: &mut Output) {}

    fn is_idle(&self, _: &Output) -> bool {
        true
    }
}

fn spoil(word: &mut Vec<Symbol>, all: &[Symbol], rng: &mut Rng) {
    let (at, other) = (rng.usize(..word.len()), rng.usize(..word.len()));
    let from = rng.usize(..all.len());
    let borrowed = all[from..].iter().take(rng.usize(1..4)).cloned();
    match rng.u8(..5) {
        0 if word.len() > 1 => _ = word.remove(at),
        1 => word.swap(at, other),
        2 => _ = word.splice(at..=at, borrowed),
        3 => word[at.min(other)..=at.max(other)].rotate_left(1),
        _ => _ = word.splice(at..at, borrowed),
    }
}

#[test]
fn symbols_in_any_order_give_no_panic() {
    let sample = words(SAMPLE);
    let odd = [Symbol::Type(BaseType::Void), Symbol::SharedParameter, Symbol::Galois("z".into())];
    let all = [&sample.concat()[..], &odd, &[Symbol::Number("".into())]].concat();

    // A spoilt loop may not end.
    let (interrupt, is_done) = (Interrupt::default(), Arc::new(AtomicBool::new(false)));
    let (alarm, has_ended) = (interrupt.clone(), is_done.clone());
    std::thread::spawn(move || {
        while !has_ended.load(Ordering::Relaxed) {
            std::thread::sleep(Duration::from_millis(20));
            alarm.raise();
        }
    });
    let mut refused = 0;
    let count = 2000 * std::env::var("RANDOM_WORDS").map_or(1, |factor| factor.parse().unwrap());
    for seed in 0..count {
        let (mut rng, mut words) = (Rng::with_seed(seed), sample.clone());
        for word in &mut words {
            (0..rng.usize(..8).saturating_sub(4)).for_each(|_| spoil(word, &all, &mut rng));
        }
        let base = if seed % 2 == 0 { Dialect::cbc() } else { Dialect::gnu() };
        let dialect = base.with_reader(move || Box::new(Babble(words.clone(), rng.clone())));
        let mut cbc = Interpreter::with_interrupt(dialect, Capture::new(), interrupt.clone());
        let outcome = catch_unwind(AssertUnwindSafe(|| cbc.eval("é é\n")));
        let error = outcome.unwrap_or_else(|_| panic!("seed {seed}")).err();
        refused += u64::from(error.is_some_and(|it| it.to_string().contains("has no meaning")));
    }
    is_done.store(true, Ordering::Relaxed);
    assert!(refused > count / 2, "{refused}");
}
