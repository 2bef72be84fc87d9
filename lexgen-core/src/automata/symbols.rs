//! The alphabet of every automaton: the 256 bytes, and one symbol for the end of input.

/// A byte, or [`END`].
pub(crate) type Symbol = usize;

/// The symbol that follows the last byte of the input.
pub(crate) const END: Symbol = 256;

const WORDS: usize = 9;

/// A set of symbols, or of the classes that they fall into.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct SymbolSet(pub(super) [u32; WORDS]);

impl SymbolSet {
    pub const EMPTY: SymbolSet = SymbolSet([0; WORDS]);

    pub fn single(symbol: Symbol) -> SymbolSet {
        let mut set: SymbolSet = SymbolSet::EMPTY;
        set.insert(symbol);
        set
    }

    pub fn range(first: u8, last: u8) -> SymbolSet {
        let mut set: SymbolSet = SymbolSet::EMPTY;
        set.insert_range(first, last);
        set
    }

    #[inline(always)]
    pub fn insert(&mut self, symbol: Symbol) {
        self.0[symbol / 32] |= 1 << (symbol % 32);
    }

    pub fn insert_range(&mut self, first: u8, last: u8) {
        let mut symbol: Symbol = first as Symbol;
        while symbol <= last as Symbol {
            self.insert(symbol);
            symbol += 1;
        }
    }

    pub fn insert_all(&mut self, other: &SymbolSet) {
        let mut word: usize = 0;
        while word < WORDS {
            self.0[word] |= other.0[word];
            word += 1;
        }
    }

    /// The members, in rising order.
    pub fn symbols(&self) -> Vec<Symbol> {
        let mut symbols: Vec<Symbol> = Vec::new();
        let mut word: usize = 0;
        while word < WORDS {
            let mut bits: u32 = self.0[word];
            while bits != 0 {
                symbols.push(word * 32 + bits.trailing_zeros() as usize);
                bits &= bits - 1;
            }
            word += 1;
        }
        symbols
    }

    /// The members that are bytes, in rising order.
    pub fn bytes(&self) -> impl Iterator<Item = u8> + use<> {
        self.symbols().into_iter().filter_map(|symbol| u8::try_from(symbol).ok())
    }
}
