//! Checks the JSON on standard input, and counts what is in it.

use std::process::ExitCode;

use json_stream::{Container, Event};

fn main() -> ExitCode {
    let (mut objects, mut arrays, mut scalars): (u64, u64, u64) = (0, 0, 0);
    let outcome: Result<(), String> = json_stream::parse(std::io::stdin().lock(), |event| match event {
        Event::Open(Container::Object) => objects += 1,
        Event::Open(Container::Array) => arrays += 1,
        Event::String(_) | Event::Literal(_) => scalars += 1,
        Event::Key(_) | Event::Close => {}
    });
    if let Err(error) = outcome {
        eprintln!("error at {error}");
        return ExitCode::FAILURE;
    }
    println!("{objects} objects, {arrays} arrays, {scalars} scalars");
    ExitCode::SUCCESS
}
