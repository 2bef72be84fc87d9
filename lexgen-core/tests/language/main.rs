//! Regular languages, held against brute force on short words and against the regex crate's engine.
#![cfg(feature = "tools")]

mod decisions;
mod laws;
mod model;
mod notation;
mod operations;
mod search;
mod tables;
