//! The `lr` command.

use clap::Parser;
use lr_cli::command::{self, Arguments};
use std::process::ExitCode;

fn main() -> ExitCode {
    command::run(&Arguments::parse())
}
