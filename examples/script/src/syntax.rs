//! What each of the three parsers builds. An `at` is the lexer's offset, which also says which file.

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Statement<'input> {
    Let(&'input str, Expr<'input>),
    Print(Expr<'input>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expr<'input> {
    Number(i64),
    Name {
        at: usize,
        name: &'input str,
    },
    Text(&'input str),
    /// Texts and the expressions between them.
    String(Vec<Expr<'input>>),
    Binary {
        at: usize,
        operator: char,
        operands: Box<[Expr<'input>; 2]>,
    },
}

impl<'input> Expr<'input> {
    pub fn binary(left: Self, (at, operator): (usize, char), right: Self) -> Self {
        Expr::Binary { at, operator, operands: Box::new([left, right]) }
    }
}
