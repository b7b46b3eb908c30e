//! Arrays that cross the border, in either direction.

use std::ops::Range;
use std::{ptr, slice};

/// These entries of the caller's `array`, which must be null or have them.
pub(crate) unsafe fn entries<'a, T>(array: *const T, range: Range<usize>) -> Option<&'a [T]> {
    // SAFETY: the caller's promise.
    (!array.is_null())
        .then(|| unsafe { slice::from_raw_parts(array.add(range.start), range.len()) })
}

/// Hands `values` to the caller, until [`take_back`].
pub(crate) fn give<T>(values: Vec<T>) -> *mut T {
    Box::into_raw(values.into_boxed_slice()).cast()
}

/// Releases the `count` values that [`give`] gave.
pub(crate) unsafe fn take_back<T>(values: *mut T, count: usize) {
    // SAFETY: the caller's promise.
    drop(unsafe { Box::from_raw(ptr::slice_from_raw_parts_mut(values, count)) });
}
