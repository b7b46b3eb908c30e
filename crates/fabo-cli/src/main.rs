//! The `fabo` command. Its subcommands are in `commands`, and what they share is in `plumbing`.

mod commands;
mod plumbing;

use std::process::ExitCode;
use std::{env, io};

use anyhow::Result;
use clap::{CommandFactory, Parser, Subcommand};

use crate::commands::{bench, evaluate, extract, generate, plot, route, sweep, train};
use crate::plumbing::{console, globs, signals};

const INVALID_TREE: u8 = 1;
const BAD_CALL_OR_INPUT: u8 = 2;
/// What a shell reports for a program that a closed pipe has ended.
const CUT_OFF: u8 = 128 + 13;

const EXAMPLES: &str = "\
Examples:
  fabo generate --nets 1000 -o demo.nets
  fabo route demo.nets -o demo.trees
  fabo evaluate demo.nets demo.trees --eps 0.1125

`-` is standard input or output. Gzip is read, and written to a name that ends in .gz.
Exit status: 0, or 1 if a tree is invalid, or 2 for a bad call or bad input.";

/// Short rectilinear routing trees that keep every sink's path within its budget
#[derive(Parser)]
#[command(name = "fabo", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Route(route::Args),
    Evaluate(evaluate::Args),
    Sweep(sweep::Args),
    Plot(plot::Args),
    Train(train::Args),
    Extract(extract::Args),
    Generate(generate::Args),
    Bench(bench::Args),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(fabo completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

impl Command {
    fn run(&self) -> Result<ExitCode> {
        match self {
            Self::Route(args) => route::run(args),
            Self::Evaluate(args) => evaluate::run(args),
            Self::Sweep(args) => sweep::run(args),
            Self::Plot(args) => plot::run(args),
            Self::Train(args) => train::run(args),
            Self::Extract(args) => extract::run(args),
            Self::Generate(args) => generate::run(args),
            Self::Bench(args) => bench::run(args),
            Self::Completions { shell } => print_completions(*shell),
        }
    }

    /// Whether a reader that closes its pipe early costs more than the text it did not want:
    /// another output, or a verdict on all trees.
    fn has_more_to_deliver(&self) -> bool {
        match self {
            Self::Route(args) => args.has_two_outputs(),
            Self::Extract(args) => args.obstacles_out.is_some(),
            command => matches!(command, Self::Evaluate(_) | Self::Train(_)),
        }
    }
}

fn print_completions(shell: clap_complete::Shell) -> Result<ExitCode> {
    // The generator panics if a write fails, and one to memory cannot.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "fabo", &mut script);
    console::print(&String::from_utf8(script)?)?;
    Ok(ExitCode::SUCCESS)
}

fn main() -> ExitCode {
    let words = globs::repeat_flags(env::args_os());
    let Cli { command } =
        Cli::try_parse_from(&words).unwrap_or_else(|error| globs::explain(error, &words).exit());
    signals::survive_file_size_limit();
    command.run().unwrap_or_else(|error| {
        let mut causes = error.chain().filter_map(|cause| cause.downcast_ref::<io::Error>());
        if causes.any(|cause| cause.kind() == io::ErrorKind::BrokenPipe) {
            return ExitCode::from(if command.has_more_to_deliver() { CUT_OFF } else { 0 });
        }
        console::note(format_args!("error: {error:#}"));
        ExitCode::from(BAD_CALL_OR_INPUT)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_examples_in_the_help_are_valid_calls() {
        let cli = Cli::command();
        for command in cli.get_subcommands().chain([&cli]) {
            let help = command.get_after_help().map(ToString::to_string).unwrap_or_default();
            assert!(help.contains("Example"), "{} has no example", command.get_name());
            let calls = help.split(['\n', '|']).filter(|call| call.trim().starts_with("fabo "));
            for call in calls {
                let words = call.split_whitespace().take_while(|word| !["#", ">"].contains(word));
                Cli::try_parse_from(words).unwrap_or_else(|error| panic!("{call}: {error}"));
            }
        }
    }
}
