//! Findings: likely mistakes in a spec, each with a name by which it is allowed or denied.

use crate::{Automaton, Diagnostic, Spec};

/// The findings that are not allowed, in the order of the spec.
pub fn findings(spec: &Spec, _automaton: &Automaton) -> Vec<Diagnostic> {
    spec.findings.clone()
}
