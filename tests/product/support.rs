use std::path::{Path, PathBuf};
use std::process::Command;

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub fn shared() -> PathBuf {
    std::env::var_os("LR_SHARED").map_or(repository().join("../shared"), PathBuf::from)
}

/// A crate outside the workspace, with no source files yet, that depends on this checkout.
pub fn user_crate(name: &str) -> PathBuf {
    let directory = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let _ = std::fs::remove_dir_all(&directory);
    std::fs::create_dir_all(directory.join("src/bin")).unwrap();
    let manifest = format!(
        "[workspace]\n[package]\nname = {name:?}\nedition = \"2024\"\n\
         [dependencies]\nlr-runtime = {{ path = {:?} }}\n",
        repository().join("lr-runtime")
    );
    std::fs::write(directory.join("Cargo.toml"), manifest).unwrap();
    std::fs::copy(
        repository().join("Cargo.lock"),
        directory.join("Cargo.lock"),
    )
    .unwrap();
    directory
}

/// A command to run in such a crate. The tests of `lr-cli` and `lr-runtime` use the same target
/// directory and settings, so that the macro is built only once for all of them.
pub fn in_user_crate(program: &str, directory: &Path) -> Command {
    let mut command = Command::new(program);
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("users");
    command
        .current_dir(directory)
        .env("CARGO_TARGET_DIR", target)
        .env("CARGO_INCREMENTAL", "0")
        .env("CARGO_PROFILE_DEV_DEBUG", "0");
    command
}

/// The standard output of a command that must succeed.
#[track_caller]
pub fn run(command: &mut Command) -> String {
    let output = command
        .output()
        .unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    assert!(
        output.status.success(),
        "{command:?} failed:\n{}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8_lossy(&output.stdout).into()
}

/// A grammar over characters, with a few tokens declared. Its actions use names, since `$` is
/// reserved here.
macro_rules! characters {
    ($name:ident; $($body:tt)*) => {
        lr_runtime::grammar! {
            struct $name;
            %token char {
                Digit(u32) = c @ '0'..='9' => c as u32 - 48,
                "a" = 'a', "b" = 'b', "m" = 'm', "+" = '+', "*" = '*', "(" = '(', ")" = ')', "," = ',', ";" = ';',
            }
            $($body)*
        }
    };
}
pub(crate) use characters;
