//! Prints the tokens of a Python file, one on a line.

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use python_lexer::Lexer;

fn print_tokens(path: &str) -> io::Result<ExitCode> {
    let source: String = std::fs::read_to_string(path)?;
    let lines: lexgen::Lines<'_> = lexgen::Lines::new(&source);
    let place = |offset: usize| lines.locate(offset).expect("the offset is in the source");
    let mut output: BufWriter<io::Stdout> = BufWriter::new(io::stdout());
    let mut status: ExitCode = ExitCode::SUCCESS;
    for item in Lexer::new(&source) {
        match item {
            Ok((start, token, end)) => {
                writeln!(output, "{}\t{token:?}\t{:?}", place(start), &source[start..end])?;
            }
            Err(error) => {
                eprintln!("{path}:{}: {}", place(error.start), error.kind);
                status = ExitCode::FAILURE;
            }
        }
    }
    output.flush()?;
    Ok(status)
}

fn main() -> ExitCode {
    let Some(path) = std::env::args().nth(1) else {
        eprintln!("usage: python-lexer FILE");
        return ExitCode::from(2);
    };
    print_tokens(&path).unwrap_or_else(|error| {
        if error.kind() != io::ErrorKind::BrokenPipe {
            eprintln!("{path}: {error}");
        }
        ExitCode::from(2)
    })
}
