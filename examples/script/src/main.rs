//! Runs a script.

use std::io::Write as _;
use std::path::PathBuf;
use std::process::ExitCode;

fn run() -> Result<String, String> {
    let path: PathBuf = std::env::args_os().nth(1).ok_or("usage: script FILE")?.into();
    let source: String = std::fs::read_to_string(&path)
        .map_err(|error| format!("error: cannot read {}: {error}", path.display()))?;
    script::run(&path, &source, script::with_lalrpop::parse)
}

fn main() -> ExitCode {
    match run() {
        Ok(printed) => {
            std::io::stdout().write_all(printed.as_bytes()).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
        }
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}
