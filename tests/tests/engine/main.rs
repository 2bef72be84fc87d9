//! The engine against its judges. `LEXGEN_ROUNDS=N` multiplies the random rounds.

mod against_reference;
mod against_regex;
mod linear;
#[cfg(all(unix, target_arch = "x86_64"))]
mod page_end;

fn rounds(usual: u64) -> std::ops::Range<u64> {
    0..usual * std::env::var("LEXGEN_ROUNDS").map_or(1, |factor| factor.parse().unwrap())
}
