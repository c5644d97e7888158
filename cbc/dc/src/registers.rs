//! The registers. Each is a stack, and each level of it has a value and an array.

use foldhash::HashMap;

use crate::code::Name;
use crate::fault::Fault;
use crate::stack::Stack;
use crate::value::Value;

type Array = HashMap<u32, Value>;

#[derive(Default)]
struct Level {
    value: Option<Value>,
    array: Option<Box<Array>>,
}

#[derive(Default)]
struct Register {
    /// It has neither a value nor an array only if the register is empty.
    top: Level,
    below: Vec<Level>,
}

pub(crate) struct Registers {
    all: Box<[Register; 256]>,
    zero: Value,
    /// What their stacks and arrays take.
    bytes: usize,
}

impl Default for Registers {
    fn default() -> Self {
        Self {
            all: Box::new(std::array::from_fn(|_| Register::default())),
            zero: Value::ZERO,
            bytes: 0,
        }
    }
}

impl Registers {
    /// The most levels that an emptied register keeps room for.
    const KEPT: usize = 1 << 10;

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// An empty register gives zero, but one that has only an array gives nothing.
    #[inline]
    pub fn value(&self, name: Name) -> Result<&Value, Fault> {
        match &self.all[usize::from(name.0)].top {
            Level { value: Some(value), .. } => Ok(value),
            Level { array: None, .. } => Ok(&self.zero),
            Level { .. } => Err(Fault::NoValue(name)),
        }
    }

    #[inline]
    pub fn store(&mut self, name: Name, stack: &mut Stack) -> Result<(), Fault> {
        stack.pop_into(&mut self.all[usize::from(name.0)].top.value)
    }

    #[inline]
    pub fn save(&mut self, name: Name, stack: &mut Stack) -> Result<(), Fault> {
        stack.top()?;
        let Register { top, below } = &mut self.all[usize::from(name.0)];
        if top.value.is_some() || top.array.is_some() {
            let before = below.capacity();
            below.push(std::mem::take(top));
            self.bytes += (below.capacity() - before) * size_of::<Level>();
        }
        stack.pop_into(&mut top.value)
    }

    #[inline]
    pub fn restore(&mut self, name: Name, stack: &mut Stack) -> Result<(), Fault> {
        let Register { top, below } = &mut self.all[usize::from(name.0)];
        let Some(value) = &top.value else { return Err(Fault::NoValue(name)) };
        stack.push_copy(value);
        self.bytes -= top.array.as_deref().map_or(0, array_bytes);
        let Level { value, array } = below.pop().unwrap_or_default();
        (top.value, top.array) = (value, array);
        if below.is_empty() && below.capacity() > Self::KEPT {
            self.bytes -= std::mem::take(below).capacity() * size_of::<Level>();
        }
        Ok(())
    }

    pub fn load_element(&self, name: Name, index: u32) -> Value {
        let array = self.all[usize::from(name.0)].top.array.as_ref();
        array.and_then(|array| array.get(&index)).map_or(Value::ZERO, Value::clone)
    }

    pub fn store_element(&mut self, name: Name, index: u32, value: Value) {
        let array = &mut self.all[usize::from(name.0)].top.array;
        self.bytes -= array.as_deref().map_or(0, array_bytes);
        let array = array.get_or_insert_default();
        array.insert(index, value);
        self.bytes += array_bytes(array);
    }
}

/// A table has eight buckets for every seven entries that fit, and a byte of its own for each.
fn array_bytes(array: &Array) -> usize {
    size_of::<Array>() + (array.capacity() + array.capacity() / 7) * (size_of::<(u32, Value)>() + 1)
}
