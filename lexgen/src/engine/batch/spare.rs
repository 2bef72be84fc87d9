//! A block's memory, which goes on to the thread's next lexer. Clearing a fresh one takes as long
//! as lexing a kilobyte or two, which shows on files of common size. What it has learned about a
//! lexer's modes goes with it, and so do its pairs.

use alloc::boxed::Box;

use super::super::tables::Tables;
use super::Block;

impl Block {
    /// A block that has walked nothing.
    pub fn spare(tables: &Tables<'_>) -> Box<Block> {
        let mut block: Box<Block> = exchange(None).unwrap_or_else(Block::new);
        (block.lanes.length, block.list.count, block.walked_again) = (0, 0, 0);
        let owner: usize = identity(tables);
        if core::mem::replace(&mut block.owner, owner) != owner {
            block.lessons = None;
            block.forget_pairs();
        } else if let Some(lessons) = &mut block.lessons {
            lessons.start_over();
        }
        block
    }

    pub fn give_back(self: Box<Block>) {
        exchange(Some(self));
    }
}

/// Puts `block` aside for this thread, and returns the one that was there.
#[cfg(feature = "std")]
fn exchange(block: Option<Box<Block>>) -> Option<Box<Block>> {
    std::thread_local! {
        static SPARE: core::cell::Cell<Option<Box<Block>>> = const { core::cell::Cell::new(None) };
    }
    SPARE.try_with(|spare| spare.replace(block)).ok().flatten()
}

/// A number that no other tables have had. An address would not do, since tables can be dropped.
#[cfg(feature = "std")]
fn identity(tables: &Tables<'_>) -> usize {
    use core::sync::atomic::{AtomicUsize, Ordering};
    static NEXT: AtomicUsize = AtomicUsize::new(1);
    if tables.identity.load(Ordering::Relaxed) == 0 {
        tables.identity.store(NEXT.fetch_add(1, Ordering::Relaxed), Ordering::Relaxed);
    }
    tables.identity.load(Ordering::Relaxed)
}

#[cfg(not(feature = "std"))]
fn exchange(block: Option<Box<Block>>) -> Option<Box<Block>> {
    block
}

#[cfg(not(feature = "std"))]
fn identity(tables: &Tables<'_>) -> usize {
    tables.identity.load(core::sync::atomic::Ordering::Relaxed)
}
