//! The registers. Each is a stack, and each level of it has a value and an array.

use foldhash::HashMap;

use crate::code::Name;
use crate::fault::Fault;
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
    /// What their stacks and arrays take.
    bytes: usize,
}

impl Default for Registers {
    fn default() -> Self {
        Self { all: Box::new(std::array::from_fn(|_| Register::default())), bytes: 0 }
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
    pub fn load(&self, name: Name) -> Result<Value, Fault> {
        match &self.all[usize::from(name.0)].top {
            Level { value: Some(value), .. } => Ok(value.clone()),
            Level { array: None, .. } => Ok(Value::ZERO),
            Level { .. } => Err(Fault::NoValue(name)),
        }
    }

    #[inline]
    pub fn store(&mut self, name: Name, value: Value) {
        self.all[usize::from(name.0)].top.value = Some(value);
    }

    pub fn save(&mut self, name: Name, value: Value) {
        let Register { top, below } = &mut self.all[usize::from(name.0)];
        let hidden = std::mem::replace(top, Level { value: Some(value), array: None });
        if hidden.value.is_some() || hidden.array.is_some() {
            let before = below.capacity();
            below.push(hidden);
            self.bytes += (below.capacity() - before) * size_of::<Level>();
        }
    }

    pub fn restore(&mut self, name: Name) -> Result<Value, Fault> {
        let Register { top, below } = &mut self.all[usize::from(name.0)];
        let Some(value) = top.value.take() else { return Err(Fault::NoValue(name)) };
        self.bytes -= top.array.as_deref().map_or(0, array_bytes);
        *top = below.pop().unwrap_or_default();
        if below.is_empty() && below.capacity() > Self::KEPT {
            self.bytes -= std::mem::take(below).capacity() * size_of::<Level>();
        }
        Ok(value)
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
