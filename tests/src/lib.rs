//! What the tests that cross crates share.

#[cfg(doctest)]
include!(concat!(env!("OUT_DIR"), "/manual.rs"));
