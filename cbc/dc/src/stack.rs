//! The main stack.

use c_bc_number::{Decimal, Inline};

use crate::fault::Fault;
use crate::value::Value;

#[derive(Default)]
pub(crate) struct Stack(Vec<Value>);

impl Stack {
    /// The most values that clearing keeps room for.
    const KEPT: usize = 1 << 12;

    /// From the bottom up.
    pub fn values(&self) -> &[Value] {
        &self.0
    }

    pub fn bytes(&self) -> usize {
        self.0.capacity() * size_of::<Value>()
    }

    #[inline]
    pub fn push(&mut self, value: Value) {
        self.0.push(value);
    }

    /// Makes the value where it is to lie. One that `push` moves there is written a word at a time
    /// and read two at a time, which stalls the processor.
    #[inline(always)]
    pub fn push_inline(&mut self, number: Inline) {
        self.0.extend(std::iter::once_with(|| Value::Number(number.into())));
    }

    #[inline(always)]
    pub fn push_copy(&mut self, value: &Value) {
        match value.inline() {
            Some(number) => self.push_inline(number),
            None => self.push(value.clone()),
        }
    }

    #[inline(always)]
    pub fn duplicate(&mut self) -> Result<(), Fault> {
        let top = self.top()?;
        match top.inline() {
            Some(number) => self.push_inline(number),
            None => self.push(top.clone()),
        }
        Ok(())
    }

    /// Pops a value into `slot`, in the same way.
    #[inline(always)]
    pub fn pop_into(&mut self, slot: &mut Option<Value>) -> Result<(), Fault> {
        match (self.top()?.inline(), slot) {
            (Some(number), Some(Value::Number(old))) => old.set_inline(number),
            (Some(number), slot @ None) => *slot = Some(Value::Number(number.into())),
            (_, slot) => return self.pop().map(|value| *slot = Some(value)),
        }
        self.discard(1);
        Ok(())
    }

    #[inline]
    pub fn pop(&mut self) -> Result<Value, Fault> {
        self.0.pop().ok_or_else(|| self.lacks(1))
    }

    #[inline]
    pub fn top(&self) -> Result<&Value, Fault> {
        self.0.last().ok_or_else(|| self.lacks(1))
    }

    /// A short number holds nothing to free, and is spared the call that would find that out.
    #[inline(always)]
    pub fn discard(&mut self, count: usize) {
        for _ in 0..count {
            match self.0.last().and_then(Value::inline) {
                Some(_) => std::mem::forget(self.0.pop()),
                None => drop(self.0.pop()),
            }
        }
    }

    /// The top two values, the lower first. They stay, so that a failure loses nothing.
    #[inline]
    pub fn two_numbers(&mut self) -> Result<(&mut Decimal, &mut Decimal), Fault> {
        if self.0.len() < 2 {
            return Err(self.lacks(2));
        }
        match &mut self.0[..] {
            [.., Value::Number(a), Value::Number(b)] => Ok((a, b)),
            _ => Err(Fault::NotANumber),
        }
    }

    pub fn three_numbers(&self) -> Result<[&Decimal; 3], Fault> {
        match &self.0[..] {
            [.., Value::Number(a), Value::Number(b), Value::Number(c)] => Ok([a, b, c]),
            [.., _, _, _] => Err(Fault::NotANumber),
            _ => Err(self.lacks(3)),
        }
    }

    pub fn clear(&mut self) {
        self.0.clear();
        self.0.shrink_to(Self::KEPT);
    }

    #[inline]
    pub fn swap(&mut self) {
        if let [.., a, b] = &mut self.0[..] {
            std::mem::swap(a, b);
        }
    }

    /// Brings the value `count` deep to the top, or if `count` is negative sinks the top that deep.
    pub fn rotate(&mut self, count: i32) {
        let start = self.0.len().saturating_sub(count.unsigned_abs() as usize);
        match &mut self.0[start..] {
            [] => {}
            values if count > 0 => values.rotate_left(1),
            values => values.rotate_right(1),
        }
    }

    #[cold]
    fn lacks(&self, needed: u8) -> Fault {
        Fault::TooFewValues { needed, found: self.0.len().try_into().unwrap_or(needed) }
    }
}
