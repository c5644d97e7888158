//! What a pointer to a function points to.

use std::cell::RefCell;
use std::rc::Rc;

use c_bc_bytecode::FunctionId;

use super::Handle;

/// The arrays that closures have let go of, and the heap has yet to release.
pub(crate) type Orphans = Rc<RefCell<Vec<Handle>>>;

#[derive(Debug)]
pub(crate) struct Closure {
    pub function: FunctionId,
    /// The array whose elements are its captures, if it has any.
    pub captures: Option<(Handle, Orphans)>,
}

impl Drop for Closure {
    fn drop(&mut self) {
        if let Some((array, orphans)) = &self.captures {
            orphans.borrow_mut().push(*array);
        }
    }
}
