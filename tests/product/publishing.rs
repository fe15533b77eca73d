//! The crates as others get them: from a git URL and from their packages, outside the checkout.

use crate::support::{in_user_crate, repository, run, shared, user_crate};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The shared folders of programs that must run.
const PROGRAMS: [&str; 10] = [
    "contract",
    "programs/bounds",
    "programs/diagnostics",
    "programs/engine",
    "programs/errors",
    "programs/glr",
    "programs/language",
    "programs/lexer",
    "programs/scanning",
    "programs/tree",
];

/// The folders of the crates that are published.
const CRATES: [&str; 11] = [
    "internal/lr-automata",
    "internal/lr-codegen",
    "internal/lr-explain",
    "internal/lr-generator",
    "internal/lr-grammar",
    "internal/lr-lexer",
    "internal/lr-syntax",
    "internal/lr-tables",
    "lr-cli",
    "lr-macros",
    "lr-runtime",
];

fn scratch(name: &str) -> PathBuf {
    let path = std::env::temp_dir().join(format!("lr-{name}-{}", std::process::id()));
    fs::create_dir_all(path.join("src/bin")).unwrap();
    path
}

fn cargo(directory: &Path) -> Command {
    let mut command = Command::new(env!("CARGO"));
    command.current_dir(directory).env(
        "CARGO_TARGET_DIR",
        Path::new(env!("CARGO_TARGET_TMPDIR")).join("publishing"),
    );
    command
}

fn check_install(directory: &Path, source: &[&str]) {
    run(cargo(directory)
        .args(["install", "--debug", "--root", "."])
        .args(source));
    let output = run(Command::new(directory.join("bin/lr"))
        .arg("check")
        .arg(repository().join("examples/calc.rs")));
    assert_eq!(output, "Calc: LALR(1), 18 states, no conflicts\n");
}

#[test]
#[ignore = "needs git, tar, the registry and the shared programs"]
fn the_shared_programs_run_from_a_git_url() {
    // A repository of its own has the files as they are now, and is whole even if this clone is
    // shallow.
    let (directory, origin) = (scratch("git"), scratch("origin"));
    let copy = "git ls-files -z | tar --null -cT - | tar -xC \"$0\" && cd \"$0\" && git init -q && git add -A \
                && git -c user.name=test -c user.email=test@example.invalid commit -qm snapshot";
    run(Command::new("sh")
        .current_dir(repository())
        .args(["-c", copy])
        .arg(&origin));
    let url = format!("file://{}", origin.display());
    let dependencies = format!("lr-runtime = {{ git = {url:?} }}\nlogos = \"0.16\"");
    fs::write(
        directory.join("Cargo.toml"),
        format!("[package]\nname = \"user\"\nedition = \"2024\"\n[dependencies]\n{dependencies}\n"),
    )
    .unwrap();
    let folders = PROGRAMS.map(|folder| fs::read_dir(shared().join(folder)).unwrap());
    let programs = folders.into_iter().flatten();
    let programs: Vec<_> = programs.map(|entry| entry.unwrap().path()).collect();
    assert!(programs.len() >= 14);
    // Programs in two folders may have one name, so each gets a number.
    let mut names = Vec::new();
    for (number, program) in programs.iter().enumerate() {
        let name = format!("{}{number}", program.file_stem().unwrap().display());
        fs::copy(program, directory.join(format!("src/bin/{name}.rs"))).unwrap();
        names.push(name);
    }
    for profile in ["dev", "release"] {
        run(cargo(&directory).args(["build", "--bins", "--profile", profile]));
        for name in &names {
            run(cargo(&directory).args(["run", "--profile", profile, "--bin", name]));
        }
    }
    check_install(&directory, &["--git", &url, "lr-cli"]);
    fs::remove_dir_all(origin).unwrap();
    fs::remove_dir_all(directory).unwrap();
}

/// A link would be a file with a path in it, in a checkout on Windows.
#[test]
fn each_crate_has_a_real_copy_of_the_licences() {
    for folder in CRATES {
        for licence in ["LICENSE-MIT", "LICENSE-APACHE"] {
            let copy = repository().join(folder).join(licence);
            assert!(!copy.is_symlink());
            assert_eq!(
                fs::read(copy).unwrap(),
                fs::read(repository().join(licence)).unwrap()
            );
        }
    }
}

#[test]
#[ignore = "needs the registry and tar"]
fn the_packages_build_a_parser_under_another_name() {
    let directory = scratch("packages");
    run(cargo(repository()).args([
        "package",
        "--allow-dirty",
        "--no-verify",
        "--workspace",
        "--exclude",
        "lr",
        "--exclude",
        "lr-testing",
    ]));
    let mut patches = "[patch.crates-io]\n".to_string();
    for folder in CRATES {
        let name = folder.trim_start_matches("internal/");
        let package = format!("{name}-{}", env!("CARGO_PKG_VERSION"));
        run(Command::new("tar")
            .current_dir(&directory)
            .arg("-xf")
            .arg(format!(
                "{}/publishing/package/{package}.crate",
                env!("CARGO_TARGET_TMPDIR")
            )));
        assert!(
            ["LICENSE-MIT", "LICENSE-APACHE", "README.md"]
                .iter()
                .all(|file| directory.join(&package).join(file).is_file())
        );
        patches += &if name == "lr-cli" {
            String::new()
        } else {
            format!("{name} = {{ path = {:?} }}\n", directory.join(package))
        };
    }
    fs::create_dir_all(directory.join(".cargo")).unwrap();
    fs::write(directory.join(".cargo/config.toml"), patches).unwrap();
    let dependency =
        "yacc = { package = \"lr-runtime\", version = \"0.1\", default-features = false }";
    fs::write(
        directory.join("Cargo.toml"),
        format!("[package]\nname = \"user\"\nedition = \"2021\"\n[dependencies]\n{dependency}\n"),
    )
    .unwrap();
    let program = r#"
        yacc::grammar! { struct Renamed; %crate yacc; %token char { "a" = 'a' } s -> usize : "a"* { $1.len() } ; }
        mod prelude { pub use yacc as parsing; }
        prelude::parsing::grammar! { struct Exported; %crate crate::prelude::parsing; %token u8 { N(u8) = n } s -> u8 : N ; }
        fn main() { print!("{:?}", (Renamed::parse("aa".chars()), Exported::parse([7]))); }"#;
    fs::write(directory.join("src/main.rs"), program).unwrap();
    assert_eq!(run(cargo(&directory).arg("run")), "(Ok(2), Ok(7))");
    let text = r#"yacc::grammar! { struct G; %crate yacc; %lexer {} s : "a" ; } fn main() {}"#;
    fs::write(directory.join("src/main.rs"), text).unwrap();
    let refusal = cargo(&directory).arg("check").output().unwrap().stderr;
    let refusal = String::from_utf8_lossy(&refusal);
    assert!(refusal.contains("needs the feature `lexer`") && refusal.contains("1 previous error"));
    let text = text.replace("main() {}", r#"main() { print!("{:?}", G::parse("a")); }"#);
    fs::write(directory.join("src/main.rs"), text).unwrap();
    let features = ["run", "--features", "yacc/lexer"];
    assert_eq!(run(cargo(&directory).args(features)), "Ok(())");
    check_install(
        &directory,
        &["--path", &format!("lr-cli-{}", env!("CARGO_PKG_VERSION"))],
    );
    fs::remove_dir_all(directory).unwrap();
}

#[test]
#[ignore = "needs the target thumbv7em-none-eabi"]
fn a_parser_of_text_builds_with_no_std() {
    let directory = user_crate("embedded");
    let library = r#"#![no_std]
        lr_runtime::grammar! {
            pub struct Sum;
            %algorithm glr;
            %tree Kind;
            %lexer { %skip " +", Number(i32) = "[0-9]+" }
            %merge sum |a, b| { a.max(b) }
            sum -> i32 : sum "-" sum { $1 - $3 } | Number ;
        }
        pub fn all(text: &str) -> (Option<i32>, Option<i32>, lr_runtime::Tree<Kind>) {
            (Sum::parse(text).ok(), Sum::parser().repair(text).value, Sum::tree(text))
        }"#;
    fs::write(directory.join("src/lib.rs"), library).unwrap();
    let build = ["build", "--offline", "--target", "thumbv7em-none-eabi"];
    run(in_user_crate(env!("CARGO"), &directory).args(build));
}
