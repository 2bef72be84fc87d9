//! The compiler behind lexgen.
//!
//! Most users need only [`build`], which turns `.l` files into lexers in build.rs. The rest is
//! for tools, and follows the data:
//!
//! ```
//! use lexgen_core::{Automaton, Options, SourceFile};
//!
//! let file = SourceFile::new("digits.l", b"%%\n[0-9]+  ECHO;\n")?;
//! let spec = file.parse(&Options::default()).expect("a valid spec");
//! let automaton = Automaton::new(&spec)?;
//! assert_eq!(automaton.states(), 2);
//! # Ok::<(), lexgen_core::Diagnostic>(())
//! ```
//!
//! Each stage is a function from plain data to plain data. Only [`build`] writes files or prints.

// The macro's build leaves out the users of much that is shared.
#![cfg_attr(not(feature = "tools"), allow(dead_code, unused_imports))]

mod automata;
mod automaton;
#[cfg(feature = "tools")]
pub mod build;
pub mod check;
mod diagnostic;
#[cfg(feature = "tools")]
pub mod diff;
mod emit;
mod expand;
mod front;
#[cfg(feature = "tools")]
pub mod graph;
#[cfg(feature = "tools")]
pub mod language;
mod limits;
mod pattern;
#[cfg(feature = "tools")]
mod source_file;
mod spec;
mod tables;
mod terminal;

pub use automaton::Automaton;
pub use diagnostic::{Diagnostic, Severity, Span};
pub use limits::{Limit, Limits};
#[cfg(feature = "tools")]
pub use source_file::SourceFile;
pub use spec::{Level, Options, Spec};

/// What lexgen's own macro and command line need. It changes with every version.
#[doc(hidden)]
pub mod __private {
    #[cfg(feature = "tools")]
    pub use crate::build::output::{is_same_file, replace_file};
    pub use crate::check::levels::known_name;
    pub use crate::diagnostic::most_pressing;
    #[cfg(feature = "tools")]
    pub use crate::emit::file::{Engine, rust_file};
    pub use crate::expand::expand;
    pub use crate::front::effects::is_rule_foreseeable;
    #[cfg(feature = "tools")]
    pub use crate::source_file::decode_utf16;
    pub use crate::spec::ModeChange;
    #[cfg(feature = "tools")]
    pub use crate::tables::interpreted::{Interpreted, InterpretedAction};
    #[cfg(feature = "tools")]
    pub use crate::tables::{TableReport, report_tables};
    #[cfg(feature = "tools")]
    pub use crate::terminal::{escape_controls, is_unsafe, quote};
}
