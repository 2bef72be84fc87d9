//! Deterministic automata as one flat table, a row for each state and a column for each class.

use std::borrow::Cow;

use super::classes::ByteClasses;
use super::determinize::{Budget, TooLarge};
use super::interner::Interner;
use super::symbols::{Symbol, SymbolSet};

/// A row of the table.
pub(crate) type StateId = u32;
/// A way to match. Of two that are equally long, the lower wins.
pub(crate) type AcceptId = u32;

/// The state that accepts nothing and never leaves itself.
pub(crate) const DEAD: StateId = 0;

/// What a state accepts.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Verdict {
    /// The match that replaces any shorter one.
    pub winner: Option<AcceptId>,
    /// Every match that ends here, in rising order. Empty where only the winner is kept.
    pub all: Vec<AcceptId>,
}

impl Verdict {
    /// The verdict of an automaton that only says yes or no.
    pub fn of(accepts: bool) -> Verdict {
        Verdict { winner: accepts.then_some(0), all: Vec::new() }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Dfa {
    pub classes: ByteClasses,
    pub moves: Vec<StateId>,
    pub verdicts: Vec<Verdict>,
    pub starts: Vec<StateId>,
}

impl Dfa {
    /// The number of states, with the dead one.
    pub fn len(&self) -> usize {
        self.verdicts.len()
    }

    /// The targets of a state, by class.
    pub fn row(&self, state: StateId) -> &[StateId] {
        let width: usize = self.classes.len();
        &self.moves[state as usize * width..(state as usize + 1) * width]
    }

    pub fn next(&self, state: StateId, symbol: Symbol) -> StateId {
        self.moves[state as usize * self.classes.len() + self.classes.of(symbol)]
    }

    pub fn winner(&self, state: StateId) -> Option<AcceptId> {
        self.verdicts[state as usize].winner
    }

    /// Forgets the matches that lose, so that more states can merge.
    pub fn keep_only_winners(&mut self) {
        self.verdicts.iter_mut().for_each(|verdict| verdict.all = Vec::new());
    }

    /// For each state, its live targets and the symbols that lead to each.
    pub fn edges(&self) -> Vec<Vec<(SymbolSet, StateId)>> {
        let members: Vec<SymbolSet> = self.classes.members();
        let of_state = |state: StateId| {
            let mut edges: Vec<(SymbolSet, StateId)> = Vec::new();
            for (class, &target) in self.row(state).iter().enumerate() {
                if target == DEAD {
                    continue;
                }
                match edges.iter_mut().find(|edge| edge.1 == target) {
                    Some(edge) => edge.0.insert_all(&members[class]),
                    None => edges.push((members[class], target)),
                }
            }
            edges
        };
        (DEAD..self.len() as StateId).map(of_state).collect()
    }

    /// The product construction, from the first start of each. `accepts(false, false)` must be false.
    pub fn product(
        &self,
        other: &Dfa,
        accepts: impl Fn(bool, bool) -> bool,
        budget: &mut Budget,
    ) -> Result<Dfa, TooLarge> {
        let classes: ByteClasses =
            ByteClasses::by_key(|byte| (self.classes.of(byte.into()), other.classes.of(byte.into())));
        let symbols: Vec<Symbol> = classes.representatives();
        let mut pairs: Interner = Interner::new();
        pairs.intern(&[DEAD, DEAD]);
        let starts: Vec<StateId> = vec![pairs.intern(&[self.starts[0], other.starts[0]]) as StateId];
        let mut product: Dfa = Dfa { classes, moves: Vec::new(), verdicts: Vec::new(), starts };
        while product.len() < pairs.len() {
            budget.spend(pairs.len(), symbols.len())?;
            let (left, right) = (pairs.get(product.len())[0], pairs.get(product.len())[1]);
            let mut last: ([StateId; 2], StateId) = ([DEAD, DEAD], DEAD);
            for &symbol in &symbols {
                let pair: [StateId; 2] = [self.next(left, symbol), other.next(right, symbol)];
                if pair != last.0 {
                    last = (pair, pairs.intern(&pair) as StateId);
                }
                product.moves.push(last.1);
            }
            let verdict: bool = accepts(self.winner(left).is_some(), other.winner(right).is_some());
            product.verdicts.push(Verdict::of(verdict));
        }
        Ok(product)
    }

    /// Whether some mode of a lexer starts elsewhere at the start of a line.
    pub fn minds_lines(&self) -> bool {
        self.starts.chunks(2).any(|pair| pair[0] != pair[1])
    }

    /// For each live state, those that have a move to it.
    pub fn sources(&self) -> Vec<Vec<StateId>> {
        let mut sources: Vec<Vec<StateId>> = vec![Vec::new(); self.len()];
        for state in DEAD + 1..self.len() as StateId {
            for &target in self.row(state) {
                if target != DEAD && sources[target as usize].last() != Some(&state) {
                    sources[target as usize].push(state);
                }
            }
        }
        sources
    }

    /// The same automaton, in which bytes that have different keys are in different classes.
    pub fn refined<Key: Ord>(&self, key_of: impl Fn(u8) -> Key) -> Cow<'_, Dfa> {
        let classes: ByteClasses = ByteClasses::by_key(|byte| (self.classes.of(byte.into()), key_of(byte)));
        if classes == self.classes { Cow::Borrowed(self) } else { Cow::Owned(self.with_classes(classes)) }
    }

    /// The same automaton over other classes, within each of which all columns must be equal.
    pub(super) fn with_classes(&self, classes: ByteClasses) -> Dfa {
        let columns: Box<[usize]> =
            classes.representatives().iter().map(|&symbol| self.classes.of(symbol)).collect();
        let (old, old_width, width): (&[StateId], usize, usize) =
            (&self.moves, self.classes.len(), columns.len());
        let mut moves: Box<[StateId]> = vec![DEAD; self.len() * width].into();
        for state in 0..self.len() {
            let mut class: usize = 0;
            while class < width {
                moves[state * width + class] = old[state * old_width + columns[class]];
                class += 1;
            }
        }
        Dfa { classes, moves: moves.into(), verdicts: self.verdicts.clone(), starts: self.starts.clone() }
    }

    /// Ends every word at its first accepting state.
    pub fn stop_at_first_match(&mut self) {
        for (row, verdict) in self.moves.chunks_mut(self.classes.len()).zip(&self.verdicts) {
            if verdict.winner.is_some() {
                row.fill(DEAD);
            }
        }
    }
}
