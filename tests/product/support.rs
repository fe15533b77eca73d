use std::path::Path;
use std::process::Command;

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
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
