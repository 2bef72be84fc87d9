//! A class of characters as a minimal acyclic automaton over its UTF-8 bytes.
//!
//! The encodings come sorted, so they form a trie; equal subtrees are shared as it is built.

use regex_syntax::hir::ClassUnicode;
use regex_syntax::utf8::{Utf8Range, Utf8Sequence, Utf8Sequences};

use super::interner::Interner;
use super::nfa::{Edge, Nfa, NfaId, Node};
use super::symbols::SymbolSet;

/// The automaton of one class, ready to be copied into the NFA whose labels it uses.
pub(super) struct Utf8Automaton {
    /// Each node is a list of labels and targets in turn. Node 0 is the exit.
    nodes: Interner,
    root: u32,
}

impl Utf8Automaton {
    pub fn new(class: &ClassUnicode, nfa: &mut Nfa) -> Utf8Automaton {
        let sequences: Vec<Utf8Sequence> =
            class.iter().flat_map(|range| Utf8Sequences::new(range.start(), range.end())).collect();
        let sequences: Vec<&[Utf8Range]> = sequences.iter().map(Utf8Sequence::as_slice).collect();
        let mut automaton: Utf8Automaton = Utf8Automaton { nodes: Interner::new(), root: 0 };
        automaton.nodes.intern(&[u32::MAX]);
        automaton.root = automaton.node(&sequences, 0, nfa);
        automaton
    }

    /// The node for `sequences`, which agree in their first `depth` bytes.
    fn node(&mut self, sequences: &[&[Utf8Range]], depth: usize, nfa: &mut Nfa) -> u32 {
        let mut edges: Vec<(SymbolSet, u32)> = Vec::new();
        for group in sequences.chunk_by(|left, right| left[depth] == right[depth]) {
            let range: Utf8Range = group[0][depth];
            let target: u32 = if group[0].len() == depth + 1 { 0 } else { self.node(group, depth + 1, nfa) };
            match edges.iter_mut().find(|edge| edge.1 == target) {
                Some(edge) => edge.0.insert_range(range.start, range.end),
                None => edges.push((SymbolSet::range(range.start, range.end), target)),
            }
        }
        let key: Vec<u32> = edges.iter().flat_map(|(set, target)| [nfa.label(set), *target]).collect();
        self.nodes.intern(&key) as u32
    }

    /// Adds a copy that goes on to `next`, and returns its start.
    pub fn copy_into(&self, nfa: &mut Nfa, next: NfaId) -> NfaId {
        let first: NfaId = nfa.nodes.len() as NfaId;
        let place = |node: u32| if node == 0 { next } else { first + node - 1 };
        for node in 1..self.nodes.len() {
            let pairs = self.nodes.get(node).chunks(2);
            nfa.add(Node::Step(pairs.map(|pair| Edge { label: pair[0], target: place(pair[1]) }).collect()));
        }
        place(self.root)
    }
}
