//! Listing the words of a language, shortest first.
//!
//! For each length, the states that can be met at each place in a word are worked out first. The
//! walk through the words of that length then never enters a blind alley.

use std::collections::HashMap;
use std::ops::Range;

use super::Language;
use super::charset::{Ordinal, TIERS, character};
use super::machine::{Id, Machine};
use super::meter::Meter;
use crate::diagnostic::Diagnostic;
use crate::limits::Limits;

/// The words of a language; see [`Language::words`]. It ends after an error.
#[derive(Clone, Debug)]
pub struct Words {
    dfa: Machine,
    limits: Limits,
    longest: usize,
    /// The states that words of each length so far lead to, in rising order.
    layers: Vec<Vec<Id>>,
    /// Those of them from which a word of the present length can be finished.
    useful: Vec<Vec<Id>>,
    /// The moves of the states that were met, in the order in which words are listed.
    choices: HashMap<Id, Vec<(Range<Ordinal>, Id)>>,
    /// The present word.
    path: Vec<Choice>,
}

#[derive(Clone, Copy, Debug)]
struct Choice {
    state: Id,
    index: usize,
    letter: Ordinal,
}

impl Language {
    /// Its words of at most `longest` characters, shortest first. Those of one length are in the
    /// order of their characters, with the printable ones before the others.
    pub fn words(&self, longest: usize) -> Result<Words, Diagnostic> {
        let (layers, useful, path) = (Vec::new(), Vec::new(), Vec::new());
        Ok(Words {
            dfa: self.minimal()?,
            limits: self.limits,
            longest,
            layers,
            useful,
            choices: HashMap::new(),
            path,
        })
    }
}

impl Words {
    /// Moves on to the next length that has a word.
    fn lengthen(&mut self) -> Result<bool, Diagnostic> {
        let mut meter: Meter = Meter::new(&self.limits);
        let targets = |state: &Id| self.dfa.states[*state].moves.iter().map(|&(_, target)| target);
        loop {
            let mut layer: Vec<Id> =
                self.layers.last().map_or(vec![0], |last| last.iter().flat_map(targets).collect());
            if layer.is_empty() || self.layers.len() > self.longest {
                return Ok(false);
            }
            meter.spend(4 * layer.len())?;
            layer.sort_unstable();
            layer.dedup();
            let has_word: bool = self.dfa.any_accepts(&layer);
            self.layers.push(layer);
            if has_word {
                break;
            }
        }
        self.useful.clear();
        for layer in self.layers.iter().rev() {
            meter.spend(4 * layer.len())?;
            let is_useful = |state: &Id| match self.useful.last() {
                None => self.dfa.states[*state].accepts,
                Some(next) => targets(state).any(|target| next.binary_search(&target).is_ok()),
            };
            let useful: Vec<Id> = layer.iter().copied().filter(is_useful).collect();
            self.useful.push(useful);
        }
        self.useful.reverse();
        Ok(true)
    }

    /// Adds to the word the first useful choice of `state` from `first` on, if there is one.
    fn choose(&mut self, state: Id, first: usize) -> bool {
        let choices: &[(Range<Ordinal>, Id)] = self.choices.entry(state).or_insert_with(|| {
            let mut choices: Vec<(Range<Ordinal>, Id)> = Vec::new();
            for (tier, _) in TIERS.iter() {
                let done: usize = choices.len();
                for (label, target) in &self.dfa.states[state].moves {
                    choices.extend(label.intersection(tier).ranges().map(|range| (range, *target)));
                }
                choices[done..].sort_unstable_by_key(|choice| choice.0.start);
            }
            choices
        });
        let useful: &[Id] = &self.useful[self.path.len() + 1];
        let index: Option<usize> =
            (first..choices.len()).find(|&index| useful.binary_search(&choices[index].1).is_ok());
        self.path.extend(index.map(|index| Choice { state, index, letter: choices[index].0.start }));
        index.is_some()
    }

    /// Steps the last letter that has a successor, as an odometer does, and drops what follows it.
    fn advance(&mut self) -> bool {
        while let Some(last) = self.path.pop() {
            if last.letter + 1 < self.choices[&last.state][last.index].0.end {
                self.path.push(Choice { letter: last.letter + 1, ..last });
                return true;
            }
            if self.choose(last.state, last.index + 1) {
                return true;
            }
        }
        false
    }
}

impl Iterator for Words {
    type Item = Result<String, Diagnostic>;

    fn next(&mut self) -> Option<Result<String, Diagnostic>> {
        if !self.advance() {
            match self.lengthen() {
                Ok(true) => {}
                Ok(false) => return None,
                Err(error) => {
                    self.layers.push(Vec::new());
                    return Some(Err(error));
                }
            }
        }
        while self.path.len() + 1 < self.useful.len() {
            let state: Id = self.path.last().map_or(0, |last| self.choices[&last.state][last.index].1);
            assert!(self.choose(state, 0), "a useful state has a useful move");
        }
        Some(Ok(self.path.iter().map(|choice| character(choice.letter)).collect()))
    }
}
