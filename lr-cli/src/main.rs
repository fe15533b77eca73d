//! The entry point of the `lr` command. It runs the library's command on a thread with a large
//! stack.

use lr_cli::commands::arguments::Arguments;
use lr_cli::commands::run as command;
use std::process::ExitCode;
use std::{panic, thread};

/// `syn` parses types recursively. The most deeply nested type that the limits allow fits on the
/// compiler's stack, but in a debug build it would overflow the stack of a main thread.
const STACK_BYTES: usize = 32 << 20;

fn main() -> ExitCode {
    let run = || command::run(&Arguments::from_command_line());
    match thread::Builder::new().stack_size(STACK_BYTES).spawn(run) {
        Ok(thread) => thread.join().unwrap_or_else(|it| panic::resume_unwind(it)),
        Err(_) => run(),
    }
}
