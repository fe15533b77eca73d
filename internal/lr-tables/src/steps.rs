//! A count of the work that parsers do, so that tests can check a bound on time without a clock.
//!
//! Every lookup in the tables is a step, and the runtime adds steps for those of its loops that
//! look nothing up. The counting is compiled only with the feature `count-steps`, which only the
//! project's tests enable.

#[cfg(feature = "count-steps")]
extern crate std;

#[cfg(feature = "count-steps")]
std::thread_local! {
    static STEPS: core::cell::Cell<u64> = const { core::cell::Cell::new(0) };
}

/// Adds to this thread's count of steps. Without the feature `count-steps` it does nothing.
#[inline(always)]
pub fn count_steps(_steps: usize) {
    #[cfg(feature = "count-steps")]
    STEPS.set(STEPS.get() + _steps as u64);
}

/// Returns the number of steps that this thread has taken so far.
#[cfg(feature = "count-steps")]
pub fn steps_taken() -> u64 {
    STEPS.get()
}
