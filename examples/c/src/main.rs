//! Prints the tokens of a C file, one a line.

use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use c_lexer::Lexer;

fn main() -> ExitCode {
    let Some(path) = std::env::args_os().nth(1).map(PathBuf::from) else {
        eprintln!("usage: c-lexer FILE");
        return ExitCode::from(2);
    };
    match print_tokens(&path) {
        Ok(status) => status,
        Err(error) if error.kind() == ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{}: {error}", path.display());
            ExitCode::from(2)
        }
    }
}

fn print_tokens(path: &Path) -> io::Result<ExitCode> {
    let source: String = std::fs::read_to_string(path)?;
    let mut output = BufWriter::new(io::stdout().lock());
    let mut status: ExitCode = ExitCode::SUCCESS;
    let mut lexer: Lexer = Lexer::new(&source);
    while let Some(item) = lexer.next() {
        match item {
            Ok((start, token, end)) => {
                writeln!(output, "{start}..{end}\t{token:?}\t{:?}", &source[start..end])?
            }
            Err(error) => {
                let place = lexer.locate(error.start).expect("an error lies in the input");
                eprintln!("{}:{}:{}: {}", path.display(), place.line, place.column, error.kind);
                status = ExitCode::FAILURE;
            }
        }
    }
    output.flush()?;
    Ok(status)
}
