//! The frame around every entry into the library.

use std::cell::Cell;
use std::panic::resume_unwind;

use crate::logic::OutOfNodes;
use crate::spec::{Error, limits};

thread_local!(static IS_GUARDED: Cell<bool> = const { Cell::new(false) });

/// Runs `work` on a stack that is deep enough for any input within the limits, whatever the
/// caller's is, and turns the exhaustion of BDD nodes into an error.
pub fn guarded<T: Send>(work: impl FnOnce() -> Result<T, Error> + Send) -> Result<T, Error> {
    if IS_GUARDED.get() {
        return work();
    }
    let work = || {
        IS_GUARDED.set(true);
        work()
    };
    std::thread::scope(|scope| {
        let thread =
            std::thread::Builder::new().stack_size(limits::STACK_BYTES).spawn_scoped(scope, work);
        match thread
            .map_err(|error| Error::Limit(format!("there is no memory for a thread: {error}")))?
            .join()
        {
            Ok(result) => result,
            Err(cause) if cause.is::<OutOfNodes>() => {
                Err(Error::Limit("the memory for BDDs ran out".into()))
            }
            Err(cause) => resume_unwind(cause),
        }
    })
}
