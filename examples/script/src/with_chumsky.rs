//! chumsky takes a slice of tokens with their spans.

use chumsky::input::ValueInput;
use chumsky::prelude::*;

use crate::lexer::Token;
use crate::syntax::Expr;
use crate::{Failure, Lexer, Statement};

pub fn parse<'input>(lexer: &mut Lexer<'input>) -> Result<Vec<Statement<'input>>, Failure> {
    let spanned = lexer.map(|item| item.map(|(start, token, end)| (token, SimpleSpan::from(start..end))));
    let tokens: Vec<(Token<'input>, SimpleSpan)> = spanned.collect::<Result<_, _>>()?;
    let end: usize = tokens.last().map_or(0, |(_, span)| span.end);
    let outcome = program().parse(tokens.split_token_span((end..end).into())).into_result();
    outcome.map_err(|errors| Failure::new(errors[0].span().into_range(), errors[0].reason()))
}

fn program<'tokens, 'input: 'tokens, I>()
-> impl Parser<'tokens, I, Vec<Statement<'input>>, extra::Err<Rich<'tokens, Token<'input>>>>
where
    I: ValueInput<'tokens, Token = Token<'input>, Span = SimpleSpan>,
{
    let mark = |mark: char| just(Token::Mark(mark));
    let operator = move |sign: char| mark(sign).to_span().map(move |span: SimpleSpan| (span.start, sign));
    let name = select! { Token::Name(name) => name }.labelled("name");
    let sum = recursive(|sum| {
        let text = select! { Token::Text(text) => Expr::Text(text) }.labelled("text");
        let part = text.or(sum.clone().delimited_by(just(Token::CodeStart), just(Token::CodeEnd)));
        let parts = part.repeated().collect().map(Expr::String);
        let atom = choice((
            select! { Token::Number(number) => Expr::Number(number) }.labelled("number"),
            name.map_with(|name, extra| Expr::Name { at: SimpleSpan::into_range(extra.span()).start, name }),
            parts.delimited_by(just(Token::StringStart), just(Token::StringEnd)),
            sum.delimited_by(mark('('), mark(')')),
        ));
        let join = |left, (operator, right)| Expr::binary(left, operator, right);
        let product = atom.clone().foldl(operator('*').then(atom).repeated(), join);
        product.clone().foldl(operator('+').then(product).repeated(), join)
    });
    let binding = just(Token::Let).ignore_then(name).then_ignore(mark('=')).then(sum.clone());
    let print = just(Token::Print).ignore_then(sum).map(Statement::Print);
    let statement = binding.map(|(name, value)| Statement::Let(name, value)).or(print);
    statement.then_ignore(mark(';')).repeated().collect()
}
