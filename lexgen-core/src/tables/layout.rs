//! Placing the folded table's rows.
//!
//! A state is the offset of its row in units of four cells, so the engine needs no multiplication.
//! The order of the rows makes "marked" and "skipped" one comparison each. The columns for
//! continuation bytes come last, and a row holds only the columns that valid text can reach, so
//! rows overlap.

use std::ops::Range;

use super::Sections;
use super::folding::{Folding, MARKED_VOID, Node, Place};
use super::plan::Plan;
use super::text::Shape;
use crate::automata::{Dfa, END};

const CELLS_PER_UNIT: usize = 4;
/// The action and the next mode stand before the targets.
const FIRST_TARGET: usize = 2;
/// The cells that the engine requires after the offset of any cell's value.
const REACH: usize = FIRST_TARGET + 257;
/// The cells that 16-bit states can address, less what overlapping may leave unused.
pub(super) const CAPACITY: usize = CELLS_PER_UNIT * (1 << 16) - 8 * REACH;

/// The engine needs a list of the states to make a table for pairs of bytes, which more would not fit.
const MOST_LISTED: usize = 512;

/// The cells of its row that a node needs.
fn needed(place: Place, shape: &Shape) -> Range<usize> {
    let all: usize = FIRST_TARGET + shape.continues.len();
    match place.state() {
        Some(state) if shape.is_inner[state as usize] => all - shape.continuing..all,
        Some(state) if !shape.coasts[state as usize] => 0..all - shape.continuing,
        _ => 0..all,
    }
}

pub(super) fn row_size(place: Place, shape: &Shape) -> usize {
    needed(place, shape).len().next_multiple_of(CELLS_PER_UNIT)
}

/// Writes the folded table, and returns the state of each node.
pub(super) fn write(
    folding: &Folding,
    dfa: &Dfa,
    shape: &Shape,
    plan: &Plan,
    sections: &mut Sections,
) -> Box<[u32]> {
    let mut classes: Vec<usize> = (0..dfa.classes.len()).collect();
    classes.sort_by_key(|&class| shape.continues[class]);
    let column_of =
        |symbol: usize| classes.iter().position(|&class| class == dfa.classes.of(symbol)).unwrap_or(0);

    // Unmarked: inner, kept; late inner, late kept, late skipped; skipped. Marked: skipped, kept, inner.
    let group = |node: &Node| {
        let kind: usize =
            if needed(node.place, shape).start > 0 { 0 } else { 1 + usize::from(node.action == 0) };
        match node.place {
            _ if node.is_marked => 8 - kind,
            Place::Late(_) => 2 + kind,
            _ => [0, 1, 5][kind],
        }
    };
    let groups: Vec<usize> = folding.nodes.iter().map(group).collect();
    let mut states: Box<[u32]> = vec![0; folding.nodes.len()].into();
    let mut group_starts: [usize; 9] = [0; 9];
    let (mut next_state, mut used) = (0_usize, 0_usize);
    for (wanted, group_start) in group_starts.iter_mut().enumerate() {
        *group_start = next_state;
        for (id, node) in folding.nodes.iter().enumerate().filter(|&(id, _)| groups[id] == wanted) {
            let cells: Range<usize> = needed(node.place, shape);
            let state: usize = next_state.max(used.saturating_sub(cells.start).div_ceil(CELLS_PER_UNIT));
            (states[id], next_state, used) = (state as u32, state + 1, state * CELLS_PER_UNIT + cells.end);
        }
    }

    let highest: usize = next_state.max(plan.trap() as usize).max(folding.starts.len() / 2);
    let mut cells: Box<[[u8; 2]]> = vec![[0; 2]; highest * CELLS_PER_UNIT + REACH].into();
    let order: &[usize] = &classes;
    for (node, &state) in folding.nodes.iter().zip(&states) {
        let (base, wanted) = (state as usize * CELLS_PER_UNIT, needed(node.place, shape));
        if wanted.start == 0 {
            // The lexer is never in a mode past the last, so it leaves the list there.
            let next_mode: usize =
                node.next_mode.map_or(plan.forecast.len(), |next| plan.forecast.mode(next));
            (cells[base], cells[base + 1]) =
                ((node.action as u16).to_le_bytes(), (next_mode as u16).to_le_bytes());
        }
        let mut cell: usize = wanted.start.max(FIRST_TARGET);
        while cell < wanted.end {
            let target: u32 = states[node.row[order[cell - FIRST_TARGET]] as usize];
            cells[base + cell] = [target as u8, (target >> 8) as u8];
            cell += 1;
        }
    }
    sections.bytes(&std::array::from_fn::<u8, 256, _>(|byte| column_of(byte) as u8));
    sections.bytes(cells.as_flattened());
    let mut listed: Vec<u32> = if states.len() <= MOST_LISTED { states.to_vec() } else { Vec::new() };
    listed.sort_unstable();
    sections.numbers(&listed, 2);
    let [_, _, first_late, _, first_skipped, after_late, marked, after_skipped, _] = group_starts;
    for number in [
        column_of(END),
        marked,
        states[MARKED_VOID as usize] as usize,
        first_skipped,
        after_skipped - first_skipped,
        first_late,
        after_late - first_late,
        plan.first_unsure,
        plan.trap() as usize,
    ] {
        sections.number(number);
    }
    states
}
