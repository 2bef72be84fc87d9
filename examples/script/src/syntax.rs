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
    /// Operations from left to right, each with its `at` and its operator. A long sum is not a deep tree.
    Chain(Box<Expr<'input>>, Vec<(usize, char, Expr<'input>)>),
}

impl<'input> Expr<'input> {
    pub fn binary(left: Self, (at, operator): (usize, char), right: Self) -> Self {
        let (first, mut steps) = match left {
            Expr::Chain(first, steps) => (first, steps),
            other => (Box::new(other), Vec::new()),
        };
        steps.push((at, operator, right));
        Expr::Chain(first, steps)
    }
}
