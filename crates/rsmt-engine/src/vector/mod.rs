//! Chooses machine code at run time, so that one build runs on any processor, with the same results.

mod lanes;

pub use lanes::*;

/// Whether to use 256-bit vectors and the bit instructions that come with them. Building with
/// `--cfg fabo_portable` says no, for comparisons.
#[cfg(target_arch = "x86_64")]
#[inline]
pub fn use_avx2() -> bool {
    !cfg!(fabo_portable)
        && is_x86_feature_detected!("avx2")
            & is_x86_feature_detected!("bmi1")
            & is_x86_feature_detected!("bmi2")
            & is_x86_feature_detected!("lzcnt")
            & is_x86_feature_detected!("popcnt")
}

/// Whether 128-bit vectors have the minima, absolute values and bit counts that NEON always has.
/// Only x86 processors from before 2009 lack them.
#[cfg(target_arch = "x86_64")]
#[inline]
pub fn use_sse4() -> bool {
    is_x86_feature_detected!("sse4.2") & is_x86_feature_detected!("popcnt")
}

/// Lets the compiler use those instructions for `work`. Only code that is inlined into it gains.
#[inline(always)]
#[allow(unsafe_code)]
pub fn accelerated<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
        fn with_avx2<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        #[target_feature(enable = "sse4.2,popcnt")]
        fn with_sse4<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        if use_avx2() {
            // SAFETY: the processor has the features, which is all that the function asks for.
            return unsafe { with_avx2(work) };
        } else if use_sse4() {
            // SAFETY: likewise.
            return unsafe { with_sse4(work) };
        }
    }
    work()
}

/// Defines a function whose body may use the type `Lanes`, chosen for the processor at run time.
#[macro_export]
macro_rules! kernel {
    ($(#[$meta:meta])* $vis:vis fn $name:ident($($arg:ident: $ty:ty),* $(,)?) $(-> $out:ty)? $body:block) => {
        $(#[$meta])*
        #[inline]
        $vis fn $name($($arg: $ty),*) $(-> $out)? {
            #[cfg(target_arch = "x86_64")]
            if $crate::vector::use_avx2() {
                #[target_feature(enable = "avx2")]
                fn avx2($($arg: $ty),*) $(-> $out)? {
                    use $crate::vector::Avx2 as Lanes;
                    $body
                }
                // SAFETY: the processor has the feature that the function needs.
                #[allow(unsafe_code)]
                return unsafe { avx2($($arg),*) };
            }
            #[inline(always)]
            fn portable($($arg: $ty),*) $(-> $out)? {
                use $crate::vector::Portable as Lanes;
                $body
            }
            #[cfg(target_arch = "x86_64")]
            {
                #[target_feature(enable = "sse4.2,popcnt")]
                fn sse4($($arg: $ty),*) $(-> $out)? {
                    portable($($arg),*)
                }
                #[cold]
                #[inline(never)]
                fn sse2($($arg: $ty),*) $(-> $out)? {
                    portable($($arg),*)
                }
                // SAFETY: likewise.
                #[allow(unsafe_code)]
                if $crate::vector::use_sse4() { unsafe { sse4($($arg),*) } } else { sse2($($arg),*) }
            }
            #[cfg(not(target_arch = "x86_64"))]
            portable($($arg),*)
        }
    };
}
