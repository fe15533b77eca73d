//! Compiles and runs a program as a user's crate would be.

use std::fs;
use std::path::Path;
use std::process::Command;

/// Compiles a program as a crate that depends on `lr-runtime`, runs it, and asserts that it succeeds.
///
/// `temporary` is the test's `CARGO_TARGET_TMPDIR`, and `dependencies` has any further lines for the
/// manifest. All such crates share one target directory, so the macro is built only once.
#[track_caller]
pub fn run_program(temporary: &str, package: &str, dependencies: &str, program: &str) {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let root = root.ancestors().nth(2).unwrap();
    let directory = Path::new(temporary).join(package);
    let manifest = format!(
        "[package]\nname = {package:?}\nedition = '2024'\n[workspace]\n[dependencies]\n\
         lr-runtime.path = {:?}\n{dependencies}\n",
        root.join("lr-runtime")
    );
    fs::create_dir_all(directory.join("src")).unwrap();
    fs::write(directory.join("Cargo.toml"), manifest).unwrap();
    fs::copy(root.join("Cargo.lock"), directory.join("Cargo.lock")).unwrap();
    fs::write(directory.join("src/main.rs"), program).unwrap();
    let output = Command::new(env!("CARGO"))
        .args(["run", "--offline", "--quiet"])
        .env("CARGO_TARGET_DIR", directory.with_file_name("users"))
        .env("CARGO_INCREMENTAL", "0")
        .env("CARGO_PROFILE_DEV_DEBUG", "0")
        .current_dir(directory)
        .output()
        .unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{errors}");
}
