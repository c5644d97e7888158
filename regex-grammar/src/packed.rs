//! Tables of numbers in one byte string, which costs the compiler one token however long it is.
//!
//! The string is a row of sections: a width in one byte, a length in four, and the numbers. It is
//! taken apart at compile time, so each look-up compiles to a load of the right width.

/// What is left of a byte string.
pub(crate) struct Sections<'a>(pub &'a [u8]);

impl<'a> Sections<'a> {
    pub const fn numbers(&mut self) -> Numbers<'a> {
        let [width, a, b, c, d, ref rest @ ..] = *self.0 else {
            return Numbers { bytes: &[], width: 1 };
        };
        let (bytes, rest) = rest.split_at(u32::from_le_bytes([a, b, c, d]) as usize);
        self.0 = rest;
        Numbers { bytes, width }
    }

    /// A section of a few numbers that belong together.
    pub const fn record<const N: usize>(&mut self) -> [usize; N] {
        let numbers = self.numbers();
        let (mut record, mut index) = ([0; N], 0);
        while index < N && !numbers.bytes.is_empty() {
            record[index] = numbers.get(index);
            index += 1;
        }
        record
    }

    pub const fn lists(&mut self) -> Lists<'a> {
        Lists { starts: self.numbers(), items: self.numbers() }
    }

    pub const fn grid(&mut self) -> Grid<'a> {
        let [stride, is_paged] = self.record();
        Grid { stride, is_paged: is_paged != 0, pages: self.numbers(), cells: self.numbers() }
    }
}

/// Numbers of one, two or four bytes each, the low byte first.
#[derive(Clone, Copy)]
pub(crate) struct Numbers<'a> {
    pub bytes: &'a [u8],
    width: u8,
}

impl Numbers<'_> {
    #[inline(always)]
    pub const fn get(&self, index: usize) -> usize {
        match self.width {
            1 => self.bytes[index] as usize,
            2 => u16::from_le_bytes(self.bytes.as_chunks().0[index]) as usize,
            _ => u32::from_le_bytes(self.bytes.as_chunks().0[index]) as usize,
        }
    }

    /// The record at `index`, if they have `N` numbers each.
    #[inline(always)]
    pub fn record<const N: usize>(&self, index: usize) -> Self {
        let length = N * self.width as usize;
        Self { bytes: &self.bytes[index * length..][..length], width: self.width }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Lists<'a> {
    /// Where each list starts, and the last one ends.
    starts: Numbers<'a>,
    items: Numbers<'a>,
}

impl Lists<'_> {
    #[inline]
    pub fn get(&self, list: usize) -> impl DoubleEndedIterator<Item = usize> {
        (self.starts.get(list)..self.starts.get(list + 1)).map(|index| self.items.get(index))
    }
}

/// Rows of equal length. A large grid is cut into pages, and equal pages are stored once.
#[derive(Clone, Copy)]
pub(crate) struct Grid<'a> {
    /// Cells or pages to a row.
    stride: usize,
    is_paged: bool,
    pages: Numbers<'a>,
    cells: Numbers<'a>,
}

impl Grid<'_> {
    const PAGE: usize = 32;

    #[inline(always)]
    pub fn get(&self, row: usize, column: usize) -> usize {
        if !self.is_paged {
            return self.cells.get(row * self.stride + column);
        }
        let page = self.pages.get(row * self.stride + column / Self::PAGE);
        self.cells.get(page * Self::PAGE + column % Self::PAGE)
    }
}
