//! The main stack.

use c_bc_number::Decimal;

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

    #[inline]
    pub fn pop(&mut self) -> Result<Value, Fault> {
        self.0.pop().ok_or_else(|| self.lacks(1))
    }

    #[inline]
    pub fn top(&self) -> Result<&Value, Fault> {
        self.0.last().ok_or_else(|| self.lacks(1))
    }

    #[inline]
    pub fn discard(&mut self, count: usize) {
        (0..count).for_each(|_| drop(self.0.pop()));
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
