//! The parts of the benchmark that do not link lexgen, and so are not rebuilt when it changes.

pub mod meters;
pub mod race;
pub mod table;
