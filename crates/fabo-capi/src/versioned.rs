//! Reading a struct of which an older caller has only the first fields.

use crate::status::{FaboStatus, Failure};

/// A struct that starts with a `u32` version, and grows only at its end.
///
/// # Safety
///
/// It must be `repr(C)`, any bytes must be a value of it, and no size may exceed its own.
pub(crate) unsafe trait Versioned: Default {
    /// What the header calls an argument of this type. In capitals it names the version's constant.
    const NAME: &str;
    /// Where the last field of each version ends, from version 1 on. Padding after it is left out,
    /// since a later field may lie there.
    const SIZES: &[usize];

    /// The fields that the caller's version has, and defaults for the others or for null.
    ///
    /// `given` must be null, or point to a struct of the version that it starts with.
    unsafe fn read(given: *const Self) -> Result<Self, Failure> {
        let mut own = Self::default();
        if given.is_null() {
            return Ok(own);
        }
        // SAFETY: the caller's promise. No reference is made, as it would claim the whole struct.
        let version = unsafe { given.cast::<u32>().read() };
        let Some(&size) = Self::SIZES.get((version as usize).wrapping_sub(1)) else {
            let (name, latest) = (Self::NAME, Self::SIZES.len());
            return Err(FaboStatus::BadOption.because(format!(
                "{name}.version is {version}: set it to FABO_{}_VERSION, which is {latest} in this library",
                name.to_uppercase()
            )));
        };
        // SAFETY: both structs have `size` bytes.
        unsafe { (&raw mut own).cast::<u8>().copy_from_nonoverlapping(given.cast(), size) };
        Ok(own)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[repr(C)]
    #[derive(Default)]
    struct Grown([u32; 3]);

    unsafe impl Versioned for Grown {
        const NAME: &str = "grown";
        const SIZES: &[usize] = &[8, 12];
    }

    #[test]
    fn only_the_fields_of_the_callers_version_are_read() {
        let read = |version| unsafe { Grown::read(&Grown([version, 7, 8])) }.ok().map(|own| own.0);
        assert_eq!([1, 2, 0, 3].map(read), [Some([1, 7, 0]), Some([2, 7, 8]), None, None]);
    }
}
