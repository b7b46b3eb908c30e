//! Errors as codes with a message, and the guard that keeps panics on this side of the border.

use std::cell::RefCell;
use std::ffi::{CString, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// How a call ended. Later versions may add codes. `fabo_last_error` has the details.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FaboStatus {
    /// The call succeeded.
    Ok = 0,
    /// A pointer is null, or the room for the result is too small.
    BadArgument = 1,
    /// The net has no pins or too many, or its driver is not one of them.
    BadNet = 2,
    /// Epsilon is negative or NaN, or a budget is below its sink's Manhattan distance.
    BadBudget = 3,
    /// An option has a value that this library does not know, or that this call cannot serve.
    BadOption = 4,
    /// A bug in the library. The thread and the library remain usable.
    InternalError = 5,
    /// Delay lacks its electrical values, or one of them, a load or a weight is negative or NaN.
    BadElectrical = 6,
    /// Obstacles wall a pin in, or make the shortest way to it longer than its budget.
    Blocked = 7,
}

pub(crate) struct Failure(FaboStatus, String);

impl Failure {
    pub(crate) fn in_net(self, net: usize) -> Self {
        Self(self.0, format!("net {net}: {}", self.1))
    }
}

impl FaboStatus {
    pub(crate) fn because(self, cause: impl ToString) -> Failure {
        Failure(self, cause.to_string())
    }
}

pub(crate) fn null(what: &str) -> Failure {
    FaboStatus::BadArgument.because(format!("{what} is null"))
}

thread_local! {
    static LAST_ERROR: RefCell<CString> = RefCell::default();
}

/// The message of this thread's last failed call, in UTF-8, or "" if none has failed.
/// It is never null, and lasts until this thread's next failed call.
#[unsafe(no_mangle)]
pub extern "C" fn fabo_last_error() -> *const c_char {
    LAST_ERROR.try_with(|message| message.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

pub(crate) fn guard(call: impl FnOnce() -> Result<(), Failure>) -> FaboStatus {
    let outcome = catch_unwind(AssertUnwindSafe(call)).unwrap_or_else(|panic| {
        let cause = panic.downcast_ref::<String>().map(String::as_str);
        let cause = cause.or(panic.downcast_ref::<&str>().copied()).unwrap_or("unknown");
        Err(FaboStatus::InternalError.because(format!("internal error: {cause}")))
    });
    let Err(Failure(status, message)) = outcome else { return FaboStatus::Ok };
    // A C++ destructor may call us when the thread's storage is gone. It still gets the code.
    _ = LAST_ERROR.try_with(|last| last.replace(CString::new(message).unwrap_or_default()));
    status
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_code_and_a_message_for_this_thread_alone() {
        let message = || LAST_ERROR.with_borrow(|message| message.to_str().unwrap().to_owned());
        assert_eq!(guard(|| panic!("lost {}", message().len())), FaboStatus::InternalError);
        assert_eq!(message(), "internal error: lost 0");
        assert_eq!(std::thread::spawn(message).join().unwrap(), "");
    }
}
