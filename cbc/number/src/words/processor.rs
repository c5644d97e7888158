//! What stands in for the folder `x86` on other processors: nothing is ever detected.

pub(super) use super::portable::sums;

#[derive(Clone, Copy)]
pub(super) enum Adx {}

impl Adx {
    pub fn detect() -> Option<Self> {
        None
    }

    pub fn add_mul(self, _sum: &mut [u64], _words: &[u64], _factor: u64) -> u64 {
        match self {}
    }

    pub fn double_and_add_squares(self, _sum: &mut [u64], _words: &[u64]) {}

    pub fn mul(self, _words: &mut [u64], _factor: u64) -> u64 {
        match self {}
    }
}

#[derive(Clone, Copy)]
pub(super) enum Transform {}

impl Transform {
    pub const MOST_WORDS: usize = usize::MAX;

    pub fn detect() -> Option<Self> {
        None
    }

    pub fn mul(self, _product: &mut [u64], _left: &[u64], _right: &[u64]) {}
}
