use std::sync::LazyLock;
use std::time::{Duration, Instant};

/// What a time budget is measured with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Clock {
    /// The thread's processor time, which other work on the machine does not inflate. Where the
    /// system cannot tell it finely, this is the wall clock too.
    #[default]
    Processor,
    /// Elapsed time.
    Wall,
}

impl Clock {
    /// A reading, to be compared with another on the same thread. It may cost a system call.
    pub(crate) fn now(self) -> Duration {
        static START: LazyLock<Instant> = LazyLock::new(Instant::now);
        // Some sandboxes advance the processor time only every 10 ms.
        static IS_FINE: LazyLock<bool> =
            LazyLock::new(|| (0..16).filter(|_| processor_time() < processor_time()).count() > 2);
        let time = (self == Self::Processor && *IS_FINE).then(processor_time);
        time.flatten().unwrap_or_else(|| START.elapsed())
    }

    /// The time since the reading `last`, which becomes the present one.
    pub(crate) fn lap(self, last: &mut Duration) -> Duration {
        let before = std::mem::replace(last, self.now());
        last.saturating_sub(before)
    }
}

#[cfg(any(target_os = "linux", target_os = "macos"))]
fn processor_time() -> Option<Duration> {
    use rustix::time::{ClockId, clock_gettime};
    clock_gettime(ClockId::ThreadCPUTime).try_into().ok()
}

#[cfg(not(any(target_os = "linux", target_os = "macos")))]
fn processor_time() -> Option<Duration> {
    None
}
