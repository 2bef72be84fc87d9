//! A block's memory, which goes on to the thread's next lexer. Clearing a fresh one takes as long
//! as lexing a kilobyte or two, which shows on files of common size.

use alloc::boxed::Box;

use super::Block;

impl Block {
    /// A block that has walked nothing.
    pub fn spare() -> Box<Block> {
        let mut block: Box<Block> = exchange(None).unwrap_or_else(Block::new);
        (block.lanes.length, block.list.count, block.walked_again) = (0, 0, 0);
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

#[cfg(not(feature = "std"))]
fn exchange(block: Option<Box<Block>>) -> Option<Box<Block>> {
    block
}
