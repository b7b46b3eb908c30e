//! Chooses machine code at run time, so that one build runs on any processor.

/// Runs `work` with 256-bit vectors and bit instructions where the processor has them. The result
/// is the same either way. Only code that is inlined into `work` gains.
#[inline(always)]
pub fn accelerated<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
        fn with_avx2<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        let usable = is_x86_feature_detected!("avx2")
            & is_x86_feature_detected!("bmi1")
            & is_x86_feature_detected!("bmi2")
            & is_x86_feature_detected!("lzcnt")
            & is_x86_feature_detected!("popcnt");
        if usable && !cfg!(fabo_portable) {
            #[allow(unsafe_code)]
            // SAFETY: the processor has the features, which is all that the function asks for.
            return unsafe { with_avx2(work) };
        }
    }
    work()
}
