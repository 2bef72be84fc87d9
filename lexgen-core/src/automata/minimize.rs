//! Hopcroft's minimization, which merges only states that have the same verdict.
//!
//! It works on edges labelled with sets of classes, so one pass over the edges into a block
//! splits by all classes at once. States that cannot reach a match become the dead state.
//! The result is canonical: states are numbered breadth first, and equal columns are merged.

use super::classes::ByteClasses;
use super::dfa::{DEAD, Dfa, StateId, Verdict};
use super::interner::Interner;
use super::symbols::{Symbol, SymbolSet};

/// A state, and the classes on which it moves to some state or block.
type Source = (StateId, SymbolSet);

/// The live states, arranged so that each block is a range.
struct Partition {
    states: Box<[StateId]>,
    position: Box<[usize]>,
    block_of: Box<[usize]>,
    blocks: Vec<Block>,
    waiting: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Block {
    start: usize,
    end: usize,
    is_waiting: bool,
}

const NO_BLOCK: usize = usize::MAX;

pub(crate) fn minimize(dfa: &Dfa) -> Dfa {
    let incoming: Box<[Vec<Source>]> = incoming_edges(dfa);
    let mut partition: Partition = Partition::by_verdict(dfa, &live_states(dfa, &incoming));
    let mut slot_of: Box<[usize]> = vec![usize::MAX; dfa.len()].into();
    let mut sources: Vec<Source> = Vec::new();
    let mut signatures: Interner = Interner::new();
    // Each entry is a block, the classes that lead into the splitter, and a state.
    let mut touched: Vec<u128> = Vec::new();
    while let Some(splitter) = partition.waiting.pop() {
        partition.blocks[splitter].is_waiting = false;
        let Block { start, end, .. } = partition.blocks[splitter];
        for &target in &partition.states[start..end] {
            for source in &incoming[target as usize] {
                let slot: usize = slot_of[source.0 as usize];
                if slot != usize::MAX {
                    sources[slot].1.insert_all(&source.1);
                } else if partition.can_split(source.0) {
                    slot_of[source.0 as usize] = sources.len();
                    sources.push(*source);
                }
            }
        }
        touched.clear();
        while let Some((state, classes)) = sources.pop() {
            slot_of[state as usize] = usize::MAX;
            let block: usize = partition.block_of[state as usize];
            touched
                .push((block as u128) << 64 | (signatures.intern(&classes.0) as u128) << 32 | state as u128);
        }
        touched.sort_unstable();
        for members in touched.chunk_by(|left, right| left >> 64 == right >> 64) {
            partition.split(members);
        }
    }
    merge_columns(quotient(dfa, &partition))
}

fn incoming_edges(dfa: &Dfa) -> Box<[Vec<Source>]> {
    let mut incoming: Box<[Vec<Source>]> = vec![Vec::new(); dfa.len()].into();
    let width: usize = dfa.classes.len();
    for state in 1..dfa.len() as StateId {
        let row: &[StateId] = dfa.row(state);
        let mut class: usize = 0;
        while class < width {
            let target: StateId = row[class];
            if target == DEAD {
                class += 1;
                continue;
            }
            let sources: &mut Vec<Source> = &mut incoming[target as usize];
            if !matches!(sources[..], [.., (last, _)] if last == state) {
                sources.push((state, SymbolSet::EMPTY));
            }
            let last: usize = sources.len() - 1;
            let classes: &mut SymbolSet = &mut sources[last].1;
            while class < width && row[class] == target {
                classes.insert(class);
                class += 1;
            }
        }
    }
    incoming
}

/// The states from which a match can be reached.
fn live_states(dfa: &Dfa, incoming: &[Vec<Source>]) -> Vec<StateId> {
    let mut is_live: Box<[bool]> =
        dfa.verdicts.iter().map(|verdict| verdict.winner.is_some() || !verdict.all.is_empty()).collect();
    let mut live: Vec<StateId> = (0..dfa.len() as StateId).filter(|&state| is_live[state as usize]).collect();
    let mut done: usize = 0;
    while done < live.len() {
        for &(source, _) in &incoming[live[done] as usize] {
            if !is_live[source as usize] {
                is_live[source as usize] = true;
                live.push(source);
            }
        }
        done += 1;
    }
    live
}

impl Partition {
    /// The first partition. The dead state is left out, so every block must be a splitter.
    fn by_verdict(dfa: &Dfa, live: &[StateId]) -> Partition {
        let mut verdicts: Interner = Interner::new();
        let mut groups: Vec<Vec<StateId>> = Vec::new();
        let mut key: Vec<u32> = Vec::new();
        for &state in live {
            let Verdict { winner, all } = &dfa.verdicts[state as usize];
            key.clear();
            key.push(winner.unwrap_or(u32::MAX));
            key.extend_from_slice(all);
            let group: usize = verdicts.intern(&key);
            if group == groups.len() {
                groups.push(Vec::new());
            }
            groups[group].push(state);
        }
        let mut partition: Partition = Partition {
            states: groups.concat().into(),
            position: vec![0; dfa.len()].into(),
            block_of: vec![NO_BLOCK; dfa.len()].into(),
            blocks: Vec::new(),
            waiting: (0..groups.len()).collect(),
        };
        let mut end: usize = 0;
        for (block, group) in groups.iter().enumerate() {
            partition.blocks.push(Block { start: end, end: end + group.len(), is_waiting: true });
            for &state in group {
                partition.position[state as usize] = end;
                partition.block_of[state as usize] = block;
                end += 1;
            }
        }
        partition
    }

    fn can_split(&self, state: StateId) -> bool {
        let block: &Block = &self.blocks[self.block_of[state as usize]];
        block.end - block.start > 1
    }

    /// Splits one block by the sorted entries of its states that lead into the splitter.
    fn split(&mut self, members: &[u128]) {
        let block: usize = (members[0] >> 64) as usize;
        let first_new: usize = self.blocks.len();
        for part in members.chunk_by(|left, right| left >> 32 == right >> 32) {
            let Block { start, end, .. } = self.blocks[block];
            if part.len() == end - start {
                break;
            }
            let (fresh, mut boundary) = (self.blocks.len(), end);
            for &entry in part {
                boundary -= 1;
                let (state, displaced) = (entry as StateId, self.states[boundary]);
                let place: usize = self.position[state as usize];
                (self.states[place], self.position[displaced as usize]) = (displaced, place);
                (self.states[boundary], self.position[state as usize]) = (state, boundary);
                self.block_of[state as usize] = fresh;
            }
            self.blocks[block].end = boundary;
            self.blocks.push(Block { start: boundary, end, is_waiting: false });
        }
        // Hopcroft's trick: if the whole has served as a splitter, its largest part need not.
        let parts = std::iter::once(block).chain(first_new..self.blocks.len());
        let exempt: Option<usize> = if self.blocks[block].is_waiting {
            Some(block)
        } else {
            parts.clone().max_by_key(|&part| self.blocks[part].end - self.blocks[part].start)
        };
        for part in parts.filter(|&part| Some(part) != exempt) {
            self.blocks[part].is_waiting = true;
            self.waiting.push(part);
        }
    }
}

/// The automaton that has a state for each block that a start can reach.
fn quotient(dfa: &Dfa, partition: &Partition) -> Dfa {
    let mut number_of: Box<[StateId]> = vec![DEAD; partition.blocks.len()].into();
    let mut originals: Vec<StateId> = vec![DEAD];
    let mut number = |state: StateId, originals: &mut Vec<StateId>| {
        let block: usize = partition.block_of[state as usize];
        if block == NO_BLOCK {
            return DEAD;
        }
        if number_of[block] == DEAD {
            number_of[block] = originals.len() as StateId;
            originals.push(state);
        }
        number_of[block]
    };
    let starts: Vec<StateId> = dfa.starts.iter().map(|&start| number(start, &mut originals)).collect();
    let mut minimal: Dfa =
        Dfa { classes: dfa.classes.clone(), moves: Vec::new(), verdicts: Vec::new(), starts };
    let width: usize = dfa.classes.len();
    minimal.moves.reserve((partition.blocks.len() + 1) * width);
    let mut renumbered: [StateId; 257] = [DEAD; 257];
    while minimal.len() < originals.len() {
        let original: StateId = originals[minimal.len()];
        let row: &[StateId] = dfa.row(original);
        let (mut class, mut last, mut last_number) = (0_usize, DEAD, DEAD);
        while class < width {
            if row[class] != last {
                last = row[class];
                last_number = number(last, &mut originals);
            }
            renumbered[class] = last_number;
            class += 1;
        }
        minimal.moves.extend_from_slice(&renumbered[..width]);
        minimal.verdicts.push(dfa.verdicts[original as usize].clone());
    }
    minimal
}

/// Joins the classes that no state tells apart any more.
fn merge_columns(dfa: Dfa) -> Dfa {
    let (width, moves): (usize, &[StateId]) = (dfa.classes.len(), &dfa.moves);
    let size: usize = moves.len();
    let same = |left: usize, right: usize| {
        let mut row: usize = 0;
        while row < size && moves[row + left] == moves[row + right] {
            row += width;
        }
        row == size
    };
    // A sum over each column spares most of the comparisons.
    let mut sums: [u64; 257] = [0; 257];
    let mut row: usize = 0;
    while row < size {
        let (mut class, weight) = (0_usize, (row as u64 * 0x9E37_79B1) >> 16 & 0xFFFF);
        while class < width {
            sums[class] += moves[row + class] as u64 * weight;
            class += 1;
        }
        row += width;
    }
    let first_equal: Vec<usize> = (0..width)
        .map(|class| {
            (0..class).find(|&other| sums[other] == sums[class] && same(other, class)).unwrap_or(class)
        })
        .collect();
    let classes: ByteClasses = ByteClasses::by_key(|byte| first_equal[dfa.classes.of(Symbol::from(byte))]);
    if classes.len() == width { dfa } else { dfa.with_classes(classes) }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    fn random_dfa(rng: &mut fastrand::Rng) -> Dfa {
        let (states, letters) = (rng.u32(2..24), rng.u8(1..4));
        let classes = ByteClasses::by_key(|byte| byte.min(letters));
        let target = |cell| if cell < classes.len() || rng.u8(..3) == 0 { DEAD } else { rng.u32(..states) };
        let moves = (0..states as usize * classes.len()).map(target).collect();
        let winner = |state| (state > 0 && rng.u8(..4) == 0).then(|| rng.u32(..2));
        let verdicts = (0..states).map(winner).map(|winner| Verdict { winner, all: vec![] }).collect();
        Dfa { classes, moves, verdicts, starts: vec![rng.u32(..states), rng.u32(..states)] }
    }

    /// The slow, obvious way: two states differ if some word leads them to different verdicts.
    fn are_equivalent(left: &Dfa, right: &Dfa, start: (StateId, StateId)) -> bool {
        let (mut seen, mut pending) = (BTreeSet::from([start]), vec![start]);
        while let Some((a, b)) = pending.pop() {
            if left.winner(a) != right.winner(b) {
                return false;
            }
            let pairs = [0, 1, 2, 3, 256].map(|symbol| (left.next(a, symbol), right.next(b, symbol)));
            pending.extend(pairs.into_iter().filter(|&pair| seen.insert(pair)));
        }
        true
    }

    fn slow_minimal_size(dfa: &Dfa) -> usize {
        let (mut kept, mut pending) = (vec![DEAD], dfa.starts.clone());
        while let Some(state) = pending.pop() {
            if !kept.iter().any(|&known| are_equivalent(dfa, dfa, (known, state))) {
                kept.push(state);
                pending.extend(dfa.row(state));
            }
        }
        kept.len()
    }

    #[test]
    fn agrees_with_the_obvious_minimizer() {
        for seed in 0..2000 {
            let dfa = random_dfa(&mut fastrand::Rng::with_seed(seed));
            let minimal = minimize(&dfa);
            assert_eq!(minimal.len(), slow_minimal_size(&dfa), "seed {seed}");
            let mut starts = dfa.starts.iter().zip(&minimal.starts);
            assert!(starts.all(|(&a, &b)| are_equivalent(&dfa, &minimal, (a, b))), "seed {seed}");
        }
    }
}
