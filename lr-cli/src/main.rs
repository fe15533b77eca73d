//! The `lr` command.

use clap::Parser;
use lr_cli::arguments::Arguments;
use lr_cli::command;
use std::process::ExitCode;

fn main() -> ExitCode {
    command::run(&Arguments::parse())
}
