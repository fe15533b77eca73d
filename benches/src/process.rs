//! Runs other programs, and measures them with GNU time.

use std::path::{Path, PathBuf};
use std::process::Command;

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .parent()
        .expect("the benchmarks are inside the repository")
}

/// One of the real grammars, which are kept beside the repository or in `$LR_SHARED`.
pub fn shared_grammar(name: &str) -> PathBuf {
    std::env::var_os("LR_SHARED")
        .map_or(repository().join("../shared"), PathBuf::from)
        .join(format!("grammars/{name}.y"))
}

/// The output of a command that must succeed.
pub fn output(command: &mut Command) -> String {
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

pub struct Measured {
    /// User and system seconds, with those of its children.
    pub cpu: f64,
    /// The peak of its largest process.
    pub megabytes: f64,
    pub success: bool,
    pub stdout: String,
    pub stderr: String,
}

pub fn measure(directory: &Path, command: &[&str]) -> Measured {
    let log = tempfile::NamedTempFile::new().expect("a temporary file");
    let mut time = Command::new("/usr/bin/time");
    time.current_dir(directory)
        .env_remove("CARGO_TARGET_DIR")
        .args(["-q", "-f", "%U %S %M", "-o"])
        .arg(log.path())
        .args(command);
    let output = time.output().expect("install GNU time");
    let figures: Vec<f64> = std::fs::read_to_string(log)
        .expect("its log")
        .split_whitespace()
        .flat_map(str::parse)
        .collect();
    let text = |bytes| String::from_utf8_lossy(bytes).into();
    let success = output.status.success();
    Measured {
        cpu: figures[0] + figures[1],
        megabytes: figures[2] / 1024.0,
        success,
        stdout: text(&output.stdout),
        stderr: text(&output.stderr),
    }
}
