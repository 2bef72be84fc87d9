//! Nondeterministic automata with ε-moves. The labels of edges are interned sets of symbols.

use super::dfa::{AcceptId, DEAD, Dfa, StateId};
use super::interner::Interner;
use super::symbols::{Symbol, SymbolSet};

/// An index into [`Nfa::nodes`].
pub(crate) type NfaId = u32;
/// An index into [`Nfa::labels`].
pub(crate) type LabelId = u32;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub label: LabelId,
    pub target: NfaId,
}

#[derive(Clone, Debug)]
pub(crate) enum Node {
    /// Moves that read a symbol.
    Step(Vec<Edge>),
    /// ε-moves, the preferred first.
    Split(Vec<NfaId>),
    Accept(AcceptId),
}

#[derive(Clone, Debug)]
pub(crate) struct Nfa {
    pub nodes: Vec<Node>,
    /// The symbols of each label, in rising order.
    pub labels: Vec<Vec<Symbol>>,
    label_ids: Interner,
}

impl Nfa {
    pub fn new() -> Nfa {
        Nfa { nodes: Vec::new(), labels: Vec::new(), label_ids: Interner::new() }
    }

    pub fn add(&mut self, node: Node) -> NfaId {
        self.nodes.push(node);
        (self.nodes.len() - 1) as NfaId
    }

    pub fn label(&mut self, set: &SymbolSet) -> LabelId {
        let id: usize = self.label_ids.intern(&set.0);
        if id == self.labels.len() {
            self.labels.push(set.symbols());
        }
        id as LabelId
    }

    /// Adds a node that reads one symbol of `set`.
    pub fn step(&mut self, set: &SymbolSet, target: NfaId) -> NfaId {
        let label: LabelId = self.label(set);
        self.add(Node::Step(vec![Edge { label, target }]))
    }

    /// Copies in a DFA, and returns its first start. A state that accepts goes on to `exit`.
    pub fn embed(&mut self, dfa: &Dfa, mut exit: impl FnMut(&mut Nfa, AcceptId) -> NfaId) -> NfaId {
        let entries: NfaId = self.reserve(dfa.len());
        for (state, edges) in dfa.edges().into_iter().enumerate() {
            let edges: Vec<Edge> = edges
                .iter()
                .map(|(set, target)| Edge { label: self.label(set), target: entries + target })
                .collect();
            self.nodes[entries as usize + state] = match dfa.verdicts[state].winner {
                None => Node::Step(edges),
                Some(accept) if edges.is_empty() => Node::Split(vec![exit(self, accept)]),
                Some(accept) => Node::Split(vec![self.add(Node::Step(edges)), exit(self, accept)]),
            };
        }
        entries + dfa.starts[0]
    }

    /// Copies in the reverse of a DFA, which goes on to `next`, and returns its start.
    pub fn embed_reversed(&mut self, dfa: &Dfa, next: NfaId) -> NfaId {
        let entries: NfaId = self.reserve(dfa.len());
        let mut reversed: Vec<Vec<Edge>> = vec![Vec::new(); dfa.len()];
        for (state, edges) in dfa.edges().into_iter().enumerate() {
            for (set, target) in edges {
                let edge: Edge = Edge { label: self.label(&set), target: entries + state as NfaId };
                reversed[target as usize].push(edge);
            }
        }
        for (state, edges) in reversed.into_iter().enumerate() {
            self.nodes[entries as usize + state] = if state as StateId == dfa.starts[0] {
                Node::Split(vec![self.add(Node::Step(edges)), next])
            } else {
                Node::Step(edges)
            };
        }
        let accepting = (DEAD..dfa.len() as StateId).filter(|&state| dfa.winner(state).is_some());
        self.add(Node::Split(accepting.map(|state| entries + state).collect()))
    }

    /// Adds nodes that are filled in later, and returns the first.
    pub fn reserve(&mut self, count: usize) -> NfaId {
        let first: usize = self.nodes.len();
        self.nodes.resize(first + count, Node::Split(Vec::new()));
        first as NfaId
    }
}
