//! Running and timing other programs.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::time::Instant;

use crate::Outcome;

/// An empty folder below the benchmark's own `target`.
pub fn scratch(root: &Path, name: &str) -> Outcome<PathBuf> {
    let folder: PathBuf = root.join("benches/target/scratch").join(name);
    if folder.exists() {
        fs::remove_dir_all(&folder)?;
    }
    fs::create_dir_all(&folder)?;
    Ok(folder)
}

/// Runs a command that must succeed.
pub fn output(command: &mut Command) -> Outcome<Output> {
    let output: Output = command.output().map_err(|error| format!("{command:?}: {error}"))?;
    if !output.status.success() {
        return Err(format!("{command:?} failed:\n{}", String::from_utf8_lossy(&output.stderr)).into());
    }
    Ok(output)
}

/// The time on the clock, in seconds, of a command that must succeed.
pub fn seconds(command: &mut Command) -> Outcome<f64> {
    let start: Instant = Instant::now();
    output(command)?;
    Ok(start.elapsed().as_secs_f64())
}

/// The least of five measurements, or of fewer once they add up to five seconds.
pub fn best(mut measure: impl FnMut() -> Outcome<f64>) -> Outcome<f64> {
    let mut times: Vec<f64> = Vec::new();
    while times.len() < 5 && times.iter().sum::<f64>() < 5.0 {
        times.push(measure()?);
    }
    Ok(times.into_iter().fold(f64::INFINITY, f64::min))
}
