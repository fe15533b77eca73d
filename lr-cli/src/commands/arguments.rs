//! The command line, declared with clap. The doc comments of the options and subcommands are the
//! text that `--help` prints.

use crate::commands::{report, trace};
use crate::output::{syntax_tree, terminal};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};
use lr_generator::ast::Algorithm;
use std::path::{Path, PathBuf};

/// Look inside an LR grammar: a Rust file with `grammar!` in it, or a yacc, grmtools or LALRPOP
/// file.
///
/// The exit status is 0, or 1 for a grammar with errors or unexpected conflicts, or 2 for a wrong
/// call or a file that cannot be read.
#[derive(Parser)]
#[command(name = "lr", version)]
pub struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,

    /// Use this algorithm instead of the file's
    #[arg(long, global = true, value_parser = algorithms())]
    pub(crate) algorithm: Option<Algorithm>,

    /// Take only the `grammar!` with this struct
    #[arg(long, global = true, value_name = "NAME")]
    pub(crate) grammar: Option<String>,

    /// Start at this rule instead of the file's
    #[arg(long, global = true, value_name = "RULE")]
    pub(crate) start: Option<String>,

    /// Set an option for `#[cfg]`, such as `feature="full"`. All others are unset
    #[arg(long, global = true, value_name = "OPTION")]
    pub(crate) cfg: Vec<String>,
}

impl Arguments {
    /// Parses the arguments of this process. If they are invalid, it prints a message and exits.
    pub fn from_command_line() -> Self {
        Self::try_parse().unwrap_or_else(|error| {
            // clap's message quotes the offending argument, which may be a file name with control
            // characters in it. Parsing the escaped arguments again gives a message that is safe to
            // print.
            let escaped = std::env::args_os()
                .map(|it| terminal::escape_name(&it.to_string_lossy()).into_owned());
            Self::try_parse_from(escaped).err().unwrap_or(error).exit()
        })
    }

    /// Returns the path of the grammar file, which every subcommand takes.
    pub(crate) fn file(&self) -> &Path {
        let (Command::Check { input, .. }
        | Command::Fix { input, .. }
        | Command::Classify { input, .. }
        | Command::Report { input, .. }
        | Command::Trace { input, .. }
        | Command::Parse { input, .. }
        | Command::Import { input, .. }) = &self.command;
        &input.file
    }
}

fn algorithms() -> impl TypedValueParser<Value = Algorithm> {
    PossibleValuesParser::new(Algorithm::ALL.map(Algorithm::keyword))
        .map(|name| Algorithm::from_keyword(&name).unwrap_or_default())
}

#[derive(Args)]
pub(crate) struct Input {
    /// A Rust, yacc, grmtools or LALRPOP file, or `-` for standard input
    pub(crate) file: PathBuf,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Show a grammar's errors and conflicts, as the compiler would
    Check {
        #[command(flatten)]
        input: Input,
        /// Print one JSON object a line for each grammar
        #[arg(long)]
        json: bool,
        /// Only count the conflicts
        #[arg(long)]
        no_examples: bool,
        /// Explain each conflict on its own, accepted ones too
        #[arg(long, conflicts_with = "no_examples")]
        all: bool,
    },
    /// Print the file with every fix applied that removes conflicts and loses no sentence
    Fix {
        #[command(flatten)]
        input: Input,
        /// Change the file instead
        #[arg(long)]
        write: bool,
    },
    /// Say which of LL(1), LR(0), SLR(1), LALR(1), LR(1), LR(2) and LR(3) a grammar is, precedence
    /// aside
    Classify {
        #[command(flatten)]
        input: Input,
        /// Print one JSON object a line for each grammar
        #[arg(long)]
        json: bool,
    },
    /// Print the rules, sets, states, tables and conflicts
    Report {
        #[command(flatten)]
        input: Input,
        #[arg(long, value_enum, default_value_t)]
        format: report::ReportFormat,
    },
    /// Run a grammar on token names, and print each step, the derivation and the tree
    Trace {
        #[command(flatten)]
        input: Input,
        /// Names or aliases. Put `--` before any that begin with a hyphen
        tokens: Vec<String>,
        #[arg(long, value_enum, default_value_t)]
        format: trace::TraceFormat,
        /// Repair syntax errors, rather than only use the grammar's `error` and `%recover` rules
        #[arg(long)]
        repair: bool,
    },
    /// Parse a text with a grammar that has a `%lexer`, and print its tree or its errors
    Parse {
        #[command(flatten)]
        input: Input,
        /// The file to parse, or `-` for standard input
        #[arg(value_name = "INPUT")]
        text: PathBuf,
        /// Print the tokens instead, whether or not the rules allow them
        #[arg(long)]
        tokens: bool,
        /// For a grammar with `%tree`
        #[arg(long, value_enum, default_value_t, conflicts_with = "tokens")]
        format: syntax_tree::TreeFormat,
    },
    /// Print a yacc, grmtools or LALRPOP file as a module with a `grammar!`
    Import {
        #[command(flatten)]
        input: Input,
        /// The `.l` file of a grmtools grammar, if it is not the one beside it
        #[arg(long, value_name = "FILE")]
        lexer: Option<PathBuf>,
    },
}
