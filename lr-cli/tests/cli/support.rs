//! Helpers that run the `lr` binary on temporary files, and that compile and run what it imports.

use lr_testing::Output;
use std::fs;
use std::path::Path;
use std::process::Command;

/// Runs `lr` on a file named `g` with this content. The file's name is inserted after the
/// subcommand.
pub fn lr(arguments: &str, content: impl AsRef<[u8]>) -> Output {
    lr_beside(arguments, content, [])
}

/// Like [`lr`], but also creates a second file, named `text`.
pub fn lr_beside(arguments: &str, content: impl AsRef<[u8]>, text: impl AsRef<[u8]>) -> Output {
    let directory = tempfile::tempdir().unwrap();
    fs::write(directory.path().join("text"), text).unwrap();
    fs::write(directory.path().join("g"), content).unwrap();
    let mut arguments: Vec<_> = arguments.split(' ').collect();
    arguments.insert(1, "g");
    let output = Command::new(env!("CARGO_BIN_EXE_lr"))
        .current_dir(&directory)
        .args(arguments)
        .output()
        .unwrap();
    output.into()
}

/// Runs `lr` on a file with this content. On Linux its address space is limited to `megabytes`, and
/// it is killed after a minute of processor time in case it hangs.
pub fn capped(arguments: &str, content: &str, megabytes: usize) -> Output {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, content).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_lr"));
    if cfg!(target_os = "linux") {
        let script = format!("ulimit -v {megabytes}000 && ulimit -t 60 && exec \"$0\" \"$@\"");
        command = Command::new("sh");
        command.args(["-c", &script, env!("CARGO_BIN_EXE_lr")]);
    }
    let (name, rest) = arguments.split_once(' ').unwrap_or((arguments, ""));
    command
        .arg(name)
        .arg(file.path())
        .args(rest.split_whitespace());
    command.output().unwrap().into()
}

/// Compiles a program as a crate that depends on `lr-runtime`, runs it, and asserts that it succeeds.
///
/// All tests of the workspace that compile such crates share one target directory, so the macro and
/// its dependencies are built only once.
#[track_caller]
pub fn run(name: &str, program: &str) {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let temporary = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let package = format!("cli-{name}");
    let directory = temporary.join(&package);
    let manifest = format!(
        "[package]\nname = {package:?}\nedition = '2024'\n[workspace]\n[dependencies]\n\
         lr-runtime.path = {:?}\n\
         lalrpop-util = {{ version = '0.23', default-features = false }}\n",
        root.join("lr-runtime")
    );
    fs::create_dir_all(directory.join("src")).unwrap();
    fs::write(directory.join("Cargo.toml"), manifest).unwrap();
    fs::copy(root.join("Cargo.lock"), directory.join("Cargo.lock")).unwrap();
    fs::write(directory.join("src/main.rs"), program).unwrap();
    let output = Command::new(env!("CARGO"))
        .args(["run", "--offline", "--quiet"])
        .env("CARGO_TARGET_DIR", temporary.join("users"))
        .env("CARGO_INCREMENTAL", "0")
        .env("CARGO_PROFILE_DEV_DEBUG", "0")
        .current_dir(directory)
        .output()
        .unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{errors}");
}

/// Wraps the output of a successful `lr import` in a module with this name.
#[track_caller]
pub fn module(name: &str, output: Output) -> String {
    assert_eq!(output.status, 0, "{}", output.stderr);
    format!("mod {name} {{\n{}}}\n", output.stdout)
}
