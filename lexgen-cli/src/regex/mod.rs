//! Not written yet.

use crate::outcome::{Failure, Outcome};

#[derive(clap::Args)]
pub struct Arguments {}

pub fn run(_: &Arguments) -> Outcome {
    Err(Failure::new("this command is not written yet"))
}
