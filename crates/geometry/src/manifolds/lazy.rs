//! A value that a site computes at most once for each point, in space that it already has.

use core::cell::{Cell, Ref, RefCell, RefMut};

#[derive(Clone, Debug)]
pub(crate) struct Lazy<V> {
    ready: Cell<bool>,
    value: RefCell<V>,
}

impl<V> Lazy<V> {
    /// Space for a value that has not been computed.
    pub(crate) fn new(space: V) -> Self {
        Self {
            ready: Cell::new(false),
            value: RefCell::new(space),
        }
    }

    /// The value, after `compute` has written it if no call has since the last reset.
    pub(crate) fn get(&self, compute: impl FnOnce(&mut V)) -> Ref<'_, V> {
        if !self.ready.get() {
            compute(&mut self.value.borrow_mut());
            self.ready.set(true);
        }
        self.value.borrow()
    }

    /// As [`get`](Self::get), for a value that has working space of its own.
    pub(crate) fn get_mut(&self, compute: impl FnOnce(&mut V)) -> RefMut<'_, V> {
        drop(self.get(compute));
        self.value.borrow_mut()
    }

    /// The space as it is, whether or not the value has been computed.
    pub(crate) fn peek(&self) -> Ref<'_, V> {
        self.value.borrow()
    }

    /// Marks the value as out of date, and lends its space.
    pub(crate) fn reset(&mut self) -> &mut V {
        self.ready.set(false);
        self.value.get_mut()
    }
}
