//! Signals keep their usual effect, since an unfinished output has no name and needs no cleaning
//! up. These are the two exceptions.

pub use platform::{survive_file_size_limit, uninterrupted};

#[cfg(unix)]
mod platform {
    use std::sync::atomic::Ordering::SeqCst;
    use std::sync::atomic::{AtomicBool, AtomicUsize};
    use std::sync::{Arc, LazyLock};

    use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};
    use signal_hook::{flag, low_level};

    struct Gate {
        open: Arc<AtomicBool>,
        waiting_signal: Arc<AtomicUsize>,
    }

    // A handler that cannot be installed leaves its signal as it was, which is no reason to stop.
    static GATE: LazyLock<Gate> = LazyLock::new(|| {
        let gate = Gate { open: Arc::new(true.into()), waiting_signal: Arc::default() };
        for signal in [SIGINT, SIGTERM] {
            let _ = flag::register_conditional_default(signal, gate.open.clone());
            let _ = flag::register_usize(signal, gate.waiting_signal.clone(), signal as usize);
        }
        gate
    });

    /// Makes a write beyond `ulimit -f` fail as on a full disk, with a message.
    pub fn survive_file_size_limit() {
        let _ = flag::register(SIGXFSZ, Arc::default());
    }

    /// Makes Ctrl-C wait until `action` has ended.
    pub fn uninterrupted<T>(action: impl FnOnce() -> T) -> T {
        GATE.open.store(false, SeqCst);
        let result = action();
        GATE.open.store(true, SeqCst);
        if let signal @ 1.. = GATE.waiting_signal.load(SeqCst) {
            let _ = low_level::emulate_default_handler(signal as i32);
        }
        result
    }
}

#[cfg(not(unix))]
mod platform {
    pub fn survive_file_size_limit() {}

    pub fn uninterrupted<T>(action: impl FnOnce() -> T) -> T {
        action()
    }
}
