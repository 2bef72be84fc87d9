//! The engine's own source, which `lexgen generate` copies into a stand-alone lexer.

macro_rules! files {
    ($($path:literal,)*) => { &[$(($path, include_str!(concat!("engine/", $path)))),*] };
}

/// Each file's path below `engine`, and its text.
pub const __ENGINE_SOURCE: &[(&str, &str)] = files![
    "batch/classify.rs",
    "batch/extract.rs",
    "batch/lessons.rs",
    "batch/mod.rs",
    "batch/pairs.rs",
    "batch/spare.rs",
    "batch/walk.rs",
    "batch/x86.rs",
    "buffer.rs",
    "context.rs",
    "cursor/advance.rs",
    "cursor/edit.rs",
    "cursor/inputs.rs",
    "cursor/matching.rs",
    "cursor/mod.rs",
    "error.rs",
    "folded.rs",
    "gears.rs",
    "input.rs",
    "lane.rs",
    "lex.rs",
    "location.rs",
    "memo.rs",
    "mod.rs",
    "modes.rs",
    "rules.rs",
    "scanner.rs",
    "step.rs",
    "stream.rs",
    "tables.rs",
    "value.rs",
    "window.rs",
];
