//! lexgen beside its peers. docs/benchmarks.md gives the method and the figures.

mod lexers;
mod speed;

use std::process::ExitCode;
use std::time::Duration;

const USAGE: &str = "\
usage: cargo run --release -- [COMMAND]

  [--seconds N] [NAME...]  race the rows whose names hold a NAME, or all, for N seconds each (1)
  check [NAME...]          only check that the lexers of those rows give the same tokens";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let words: Vec<&str> = arguments.iter().map(String::as_str).collect();
    let outcome: Result<(), String> = match words[..] {
        ["--help" | "-h"] => {
            println!("{USAGE}");
            Ok(())
        }
        ["check", ..] => speed::run(&arguments[1..], None),
        _ if cfg!(debug_assertions) => Err("timings need --release".into()),
        ["--seconds", seconds, ..] => match seconds.parse().map(Duration::try_from_secs_f64) {
            Ok(Ok(duration)) => speed::run(&arguments[2..], Some(duration)),
            _ => Err(format!("`{seconds}` is not a number of seconds")),
        },
        _ => speed::run(&arguments, Some(Duration::from_secs(1))),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("error: {message}\n\n{USAGE}");
            ExitCode::from(2)
        }
    }
}
