//! The elements of an array, which is endless and starts as zeros.
//!
//! A dense run from index 0 serves the inner loop. A write far beyond it goes to a small page of
//! its own, and pages join the run once they fill a fair share of the gap. So memory follows the
//! elements written, in whatever order.
//!
//! A copy, which is what an array parameter is, shares a long run with its original until either is
//! written to. Meanwhile neither has a `dense` run, so the inner loop's stores need no test for it.

use std::collections::BTreeMap;
use std::mem;
use std::rc::Rc;

use crate::fault::Fault;

/// The elements in a page. The length of the dense run is a multiple of it.
const PAGE: usize = 8;
/// How far past the dense run a write may fall and still extend it.
const REACH: usize = 32;
/// The most elements that are made ahead of need.
const MOST_AHEAD: usize = 512;
/// Pages join the run when they hold one element in so many.
const SPARSITY: usize = 4;
/// A run of up to this length is copied at once.
const SHORT: usize = 16;

type Pages<T> = BTreeMap<usize, Box<[T; PAGE]>>;

#[derive(Clone, Debug, Default)]
pub(crate) struct Elements<T> {
    pub dense: Vec<T>,
    shared: Option<Rc<Vec<T>>>,
    /// By the index of their first element. Boxed because most arrays have none.
    pages: Option<Box<Pages<T>>>,
}

impl<T: Clone + Default> Elements<T> {
    /// A page, with its share of the map and the allocator's records.
    const PAGE_BYTES: usize = PAGE * size_of::<T>() + 48;

    /// The map and its first node.
    const MAP_BYTES: usize = 256;

    /// A shared run counts in full for each array, so that ending the sharing cannot fail.
    pub fn bytes(&self) -> usize {
        let paged = |count| Self::MAP_BYTES + count * Self::PAGE_BYTES;
        let pages = self.pages.as_ref().map_or(0, |pages| paged(pages.len()));
        self.run().capacity() * size_of::<T>() + pages
    }

    #[inline(always)]
    fn run(&self) -> &Vec<T> {
        self.shared.as_deref().unwrap_or(&self.dense)
    }

    /// The same elements, for another array.
    pub fn share(&mut self) -> Self {
        if self.dense.len() > SHORT {
            self.shared = Some(Rc::new(mem::take(&mut self.dense)));
        }
        self.clone()
    }

    /// An element that is not in `dense`, unless pages would have to be searched for it.
    #[inline(always)]
    pub fn beyond_dense<'a>(&'a self, index: usize, zero: &'a T) -> Option<&'a T> {
        let shared = self.shared.as_ref().and_then(|run| run.get(index));
        shared.or_else(|| self.pages.is_none().then_some(zero))
    }

    /// The element, unless it has never been made.
    pub fn get(&self, index: usize) -> Option<&T> {
        let paged = || Some(&self.pages.as_ref()?.get(&page_of(index))?[index % PAGE]);
        self.run().get(index).or_else(paged)
    }

    /// Likewise, in an array that has never been shared.
    pub fn get_mut(&mut self, index: usize) -> Option<&mut T> {
        let Self { dense, pages, .. } = self;
        dense
            .get_mut(index)
            .or_else(|| Some(&mut pages.as_mut()?.get_mut(&page_of(index))?[index % PAGE]))
    }

    /// Replaces an element, using no more than `room` further bytes and no index from `limit` on.
    pub fn replace(&mut self, index: usize, new: T, limit: usize, room: usize) -> Result<T, Fault> {
        if let Some(run) = self.shared.take() {
            self.dense = Rc::unwrap_or_clone(run);
        }
        let length = self.dense.len();
        if (length..length + REACH).contains(&index) {
            let ahead = (length / 8).min(MOST_AHEAD);
            self.extend((page_of(index + ahead) + PAGE).min(limit), room)?;
        }
        if let Some(element) = self.dense.get_mut(index) {
            return Ok(mem::replace(element, new));
        }
        let pages = self.pages.get_or_insert_default();
        if let Some(page) = pages.get_mut(&page_of(index)) {
            return Ok(mem::replace(&mut page[index % PAGE], new));
        }
        if room < Self::PAGE_BYTES {
            return Err(Fault::OutOfMemory);
        }
        pages.entry(page_of(index)).or_default()[index % PAGE] = new;
        let end = pages.last_key_value().map_or(length, |(first, _)| first + PAGE);
        if pages.len() * PAGE * SPARSITY >= end - length {
            // Without room for the run, the pages still serve.
            _ = self.extend(end, room);
        }
        Ok(T::default())
    }

    /// Lengthens the dense run, taking in the pages that it comes to cover.
    fn extend(&mut self, length: usize, room: usize) -> Result<(), Fault> {
        let capacity = self.dense.capacity();
        if length > capacity {
            let wanted = length.max(capacity + capacity / 4);
            if (wanted - capacity) * size_of::<T>() > room {
                return Err(Fault::OutOfMemory);
            }
            self.dense.try_reserve_exact(wanted - self.dense.len())?;
        }
        self.dense.resize_with(length, T::default);
        while let Some(page) = self.pages.as_mut().and_then(|pages| pages.first_entry())
            && *page.key() < length
        {
            let (first, mut page) = page.remove_entry();
            self.dense[first..first + PAGE].swap_with_slice(&mut *page);
        }
        self.pages.take_if(|pages| pages.is_empty());
        Ok(())
    }

    /// Every element that has been made, with its index.
    pub fn entries(&self) -> impl DoubleEndedIterator<Item = (usize, &T)> {
        let pages = self.pages.iter().flat_map(|pages| pages.iter());
        let paged = pages.flat_map(|(&first, page)| (first..first + PAGE).zip(page.iter()));
        self.run().iter().enumerate().chain(paged)
    }

    /// Those of an array that has never been shared.
    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut T> {
        let pages = self.pages.iter_mut().flat_map(|pages| pages.values_mut());
        self.dense.iter_mut().chain(pages.flat_map(|page| page.iter_mut()))
    }

    /// Every element that has been made.
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        let pages = self.pages.iter().flat_map(|pages| pages.values());
        self.run().iter().chain(pages.flat_map(|page| page.iter()))
    }
}

fn page_of(index: usize) -> usize {
    index - index % PAGE
}

#[cfg(test)]
mod tests {
    use super::*;

    const LIMIT: usize = 1 << 30;

    fn filled(indices: impl Iterator<Item = usize> + Clone) -> Elements<usize> {
        let mut elements = Elements::default();
        for index in indices.clone() {
            assert_eq!(elements.replace(index, index + 1, LIMIT, usize::MAX).ok(), Some(0));
        }
        assert!(indices.clone().all(|index| elements.get(index) == Some(&(index + 1))));
        assert_eq!(elements.iter().filter(|&&element| element != 0).count(), indices.count());
        elements
    }

    #[test]
    fn a_full_array_is_dense_in_any_order() {
        const COUNT: usize = 10_007;
        let orders: [fn(usize) -> usize; 3] = [|n| n, |n| COUNT - 1 - n, |n| n * 4099 % COUNT];
        for order in orders {
            let elements = filled((0..COUNT).map(order));
            assert!(elements.dense.len() > COUNT - REACH);
            assert!(elements.bytes() <= COUNT * size_of::<usize>() * 3 / 2);
        }
    }

    #[test]
    fn scattered_elements_cost_a_page_each() {
        assert!(filled((0..30).map(|power| 1 << power)).bytes() < 8192);
    }

    #[test]
    fn a_write_to_a_shared_run_is_seen_by_one_array() {
        let mut original = filled(0..4 * SHORT);
        let (mut first, second) = (original.share(), original.share());
        assert!(original.dense.is_empty() && first.dense.is_empty());
        assert_eq!(first.replace(0, 7, LIMIT, 0).ok(), Some(1));
        assert_eq!(original.replace(0, 8, LIMIT, 0).ok(), Some(1));
        assert_eq!([&first, &original, &second].map(|array| array.get(0)), [&7, &8, &1].map(Some));
        assert_eq!(second.beyond_dense(1, &0), Some(&2));
    }

    #[test]
    fn a_refused_write_changes_nothing() {
        let mut elements = filled(0..PAGE);
        for index in [PAGE, 1000] {
            assert!(matches!(elements.replace(index, 7, LIMIT, 0), Err(Fault::OutOfMemory)));
            assert_eq!(elements.get(index), None);
        }
    }
}
