//! `data` and `stack`: where each datum lies, and what it starts as.

use regex_grammar::Span;

use super::constant::Constant;
use super::scope::Meaning;
use super::{Checker, all};
use crate::diagnostic::counted;
use crate::limits;
use crate::program::{BlockId, DataBlock, Extent, Label, LabelId, Symbol};
use crate::syntax::tree::{Alignment, Array, Datum, Initial, Length, Number, Quoted};
use crate::types::{Kind, Type};

/// A `data` directive whose labels are declared.
pub struct Directive<'t, 'a> {
    pub block: BlockId,
    pub labels: Vec<LabelId>,
    pub data: &'t [Datum<'a>],
}

/// What the file's data has taken of its limits.
#[derive(Default)]
pub struct Used {
    bytes: usize,
    addresses: usize,
}

#[derive(Clone, Copy)]
enum Segment {
    Data,
    Stack,
}

/// An array's place in its directive.
#[derive(Clone, Copy)]
struct Place {
    offset: usize,
    length: usize,
}

impl<'a> Checker<'_, 'a> {
    /// Places everything first, since an initial value may measure labels that come later.
    pub fn define_data(&mut self, directives: &[Directive<'_, 'a>]) {
        let mut arrays = Vec::new();
        for directive in directives {
            let mut extent = Extent::default();
            let mut labels = directive.labels.iter();
            for datum in directive.data {
                if let Datum::Label(_) = datum
                    && let Some(&label) = labels.next()
                {
                    self.program.labels[label].offset = extent.size;
                    self.is_placed[label] = true;
                }
                let placed = self.place(datum, &mut extent, Segment::Data);
                arrays.extend(placed.map(|(array, place)| (directive.block, array, place)));
            }
            self.data_used.bytes += extent.size;
            self.program.data[directive.block].extent = extent;
        }
        for (block, array, place) in arrays {
            self.initialise(block, array, place);
        }
    }

    pub fn declare_stack(&mut self, data: &[Datum<'a>]) {
        let mut frame = self.scope.frame;
        frame.size = frame.size.next_multiple_of(Extent::default().alignment);
        for datum in data {
            match datum {
                Datum::Label(name) => {
                    self.scope.names.declare(*name, Meaning::Frame(frame.size), self.diagnostics)
                }
                Datum::Array(Array { initial: Some(_), span, .. }) => {
                    self.diagnostics
                        .error(*span, "memory on the stack cannot have an initial value");
                }
                _ => {}
            }
            self.place(datum, &mut frame, Segment::Stack);
        }
        self.scope.frame = frame;
    }

    /// Grows `extent` by `datum`, and says where that lies if it is an array.
    fn place<'d>(
        &mut self,
        datum: &'d Datum<'a>,
        extent: &mut Extent,
        segment: Segment,
    ) -> Option<(&'d Array<'a>, Place)> {
        match datum {
            Datum::Align(alignment) => {
                let bytes = self.alignment(alignment)?;
                extent.alignment = extent.alignment.max(bytes);
                extent.size = extent.size.next_multiple_of(bytes);
                None
            }
            Datum::Array(array) => {
                let place = Place { offset: extent.size, length: self.length(array)? };
                let end =
                    place.length.saturating_mul(array.ty.bytes()).saturating_add(place.offset);
                let (what, used, limit) = match segment {
                    Segment::Data => ("a file's data", self.data_used.bytes, limits::DATA_BYTES),
                    Segment::Stack => ("a procedure's stack", 0, limits::FRAME_BYTES),
                };
                if end.saturating_add(used) > limit {
                    self.diagnostics
                        .error(array.span, format!("{what} is limited to {} MiB", limit >> 20));
                    return None;
                }
                extent.size = end;
                Some((array, place))
            }
            Datum::Label(_) | Datum::Skipped => None,
        }
    }

    pub fn alignment(&mut self, alignment: &Alignment) -> Option<usize> {
        if let Number::Integer(bytes) = alignment.bytes
            && let Ok(bytes @ ..=limits::ALIGNMENT) = usize::try_from(bytes)
            && bytes.is_power_of_two()
        {
            return Some(bytes);
        }
        let message = format!("an alignment must be a power of two, up to {}", limits::ALIGNMENT);
        self.diagnostics.error(alignment.span, message);
        None
    }

    fn length(&mut self, array: &Array<'_>) -> Option<usize> {
        match (&array.length, &array.initial) {
            (Length::One, _) => Some(1),
            (Length::Given(count), _) => {
                let ty =
                    Some(self.natural(count).or_default()).filter(|ty| ty.kind() == Kind::Bits);
                let length = usize::try_from(self.integer(count, ty.unwrap_or(Type::Bits64))?);
                length
                    .map_err(|_| self.diagnostics.error(count.span, "a length cannot be negative"))
                    .ok()
            }
            (Length::OfInitial, Some(Initial::List(values))) => Some(values.len()),
            (Length::OfInitial, Some(Initial::Text(it))) => {
                Some(it.text.elements(it.element).len())
            }
            (Length::OfInitial, Some(Initial::Skipped)) => None,
            (Length::OfInitial, None) => {
                self.diagnostics.error(array.span, "`[]` needs initial values to count");
                None
            }
        }
    }

    fn initialise(&mut self, block: BlockId, array: &Array<'_>, place: Place) -> Option<()> {
        let ty = array.ty;
        let (values, filled) = match array.initial.as_ref()? {
            Initial::List(values) => {
                (all(values.iter().map(|it| self.constant(it, ty)))?, place.length)
            }
            Initial::Text(quoted) if quoted.element == ty => {
                let codes = self.elements(quoted)?;
                (codes.iter().map(|code| Constant::Bits((*code).into())).collect(), codes.len())
            }
            Initial::Text(quoted) => {
                let message = format!("expected `{ty}`, found a string of `{}`", quoted.element);
                self.diagnostics
                    .error(quoted.span, message)
                    .help("in braces, a string stands for its address");
                return None;
            }
            Initial::Skipped => return None,
        };
        if values.len() > place.length {
            let (values, elements) =
                (counted(values.len(), "initial value"), counted(place.length, "element"));
            self.diagnostics.error(array.span, format!("this has {values} for {elements}"));
            return None;
        }

        // A list repeats until the array is full.
        for (first, value) in values.iter().enumerate() {
            let offsets = (first..filled)
                .step_by(values.len())
                .map(|index| place.offset + index * ty.bytes());
            let pattern = match *value {
                Constant::Bits(value) => value as u64,
                Constant::Float(value) if ty == Type::Float32 => (value as f32).to_bits().into(),
                Constant::Float(value) => value.to_bits(),
                Constant::Address(address) => {
                    self.reserve_addresses(offsets.len(), array.span)?;
                    self.program.data[block]
                        .addresses
                        .extend(offsets.map(|offset| (offset, address)));
                    continue;
                }
            };
            if pattern != 0 {
                let bytes = &mut self.program.data[block].bytes;
                bytes.resize(place.offset + filled * ty.bytes(), 0);
                for offset in offsets {
                    bytes[offset..][..ty.bytes()]
                        .copy_from_slice(&pattern.to_le_bytes()[..ty.bytes()]);
                }
            }
        }
        Some(())
    }

    fn reserve_addresses(&mut self, count: usize, span: Span) -> Option<()> {
        if self.data_used.addresses + count > limits::ADDRESSES_IN_DATA {
            let message = format!(
                "a file's data can start with at most {} addresses",
                limits::ADDRESSES_IN_DATA
            );
            self.diagnostics.error(span, message);
            return None;
        }
        self.data_used.addresses += count;
        Some(())
    }

    /// Gives a string constant a block of its own. A zero follows it, in case C reads on.
    pub fn string(&mut self, quoted: &Quoted) -> Option<Symbol> {
        let width = quoted.element.bytes();
        let codes = self.elements(quoted)?;
        let bytes: Vec<_> =
            codes.iter().flat_map(|code| code.to_le_bytes().into_iter().take(width)).collect();
        let extent = Extent { size: bytes.len() + width, alignment: width };
        let block = self.program.data.push(DataBlock { extent, bytes, addresses: Vec::new() });
        Some(Symbol::Label(self.program.labels.push(Label { block, offset: 0, exported_as: None })))
    }
}
