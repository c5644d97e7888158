//! Writes tables as one byte string. The run-time support's `packed.rs` describes and reads it.

use crate::index::Interner;

/// A grid with more cells than this is cut into pages.
const MOST_UNPAGED: usize = 1 << 16;
const PAGE: usize = 32;

#[derive(Default)]
pub(super) struct Packer(pub Vec<u8>);

impl Packer {
    pub fn numbers(&mut self, numbers: &[u32]) {
        // The macro runs unoptimised, where plain loops are several times faster than adapters.
        let (mut all_bits, mut index) = (0, 0);
        while index < numbers.len() {
            all_bits |= numbers[index];
            index += 1;
        }
        let width = match all_bits {
            0..=0xFF => 1,
            0x100..=0xFFFF => 2,
            _ => 4,
        };
        let mut bytes = vec![0; width * numbers.len()];
        let (room, mut index) = (&mut bytes[..], 0);
        while index < room.len() {
            room[index] = (numbers[index / width] >> (8 * (index % width))) as u8;
            index += 1;
        }
        self.0.push(width as u8);
        self.0.extend((bytes.len() as u32).to_le_bytes());
        self.0.append(&mut bytes);
    }

    pub fn sizes(&mut self, sizes: impl IntoIterator<Item = usize>) {
        self.numbers(&Vec::from_iter(sizes.into_iter().map(|size| size as u32)));
    }

    pub fn lists(&mut self, lists: &[Vec<usize>]) {
        let ends = lists.iter().scan(0, |end, list| {
            *end += list.len();
            Some(*end)
        });
        self.sizes([0].into_iter().chain(ends));
        self.sizes(lists.concat());
    }

    /// All the rows have one length.
    pub fn grid(&mut self, rows: &[&[u32]]) {
        let width = rows.first().map_or(0, |row| row.len());
        if rows.len() * width <= MOST_UNPAGED {
            self.sizes([width, false.into()]);
            self.numbers(&[]);
            return self.numbers(&rows.concat());
        }
        let mut pages = Interner::default();
        let numbers = rows.iter().flat_map(|row| row.chunks(PAGE)).map(|page| pages.number(page));
        let numbers = Vec::from_iter(numbers);
        let mut cells = Vec::new();
        for page in pages.into_values() {
            cells.extend_from_slice(page);
            cells.resize(cells.len().next_multiple_of(PAGE), 0);
        }
        self.sizes([width.div_ceil(PAGE), true.into()]);
        self.sizes(numbers);
        self.numbers(&cells);
    }
}
