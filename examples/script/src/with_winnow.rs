//! winnow takes a slice of the lexer's own triples.

use winnow::combinator::{
    alt, cut_err, delimited, dispatch, empty, fail, preceded, repeat, separated_foldl1, terminated,
};
use winnow::error::{ContextError, ErrMode};
use winnow::token::any;
use winnow::{ModalResult, Parser};

use crate::lexer::Token;
use crate::syntax::Expr;
use crate::{Failure, Lexer, Statement};

type Spanned<'input> = (usize, Token<'input>, usize);
type Tokens<'tokens, 'input> = &'tokens [Spanned<'input>];

pub fn parse<'input>(lexer: &mut Lexer<'input>) -> Result<Vec<Statement<'input>>, Failure> {
    let tokens: Vec<Spanned<'input>> = lexer.collect::<Result<_, _>>()?;
    let end: usize = tokens.last().map_or(0, |&(.., end)| end);
    repeat(0.., statement).parse(&tokens[..]).map_err(|error| match tokens.get(error.offset()) {
        Some(&(start, token, end)) => Failure::new(start..end, format!("unexpected `{token}`")),
        None => Failure::new(end..end, "unexpected end"),
    })
}

/// Takes this token, and gives its offset.
fn just<'tokens, 'input: 'tokens>(
    wanted: Token<'static>,
) -> impl Parser<Tokens<'tokens, 'input>, usize, ErrMode<ContextError>> {
    any.verify_map(move |(start, token, _)| (token == wanted).then_some(start))
}

fn statement<'input>(tokens: &mut Tokens<'_, 'input>) -> ModalResult<Statement<'input>> {
    let name = any.verify_map(|(_, token, _)| if let Token::Name(name) = token { Some(name) } else { None });
    let binding = (name, just(Token::Mark('=')), sum).map(|(name, _, value)| Statement::Let(name, value));
    let print = preceded(just(Token::Print), cut_err(sum)).map(Statement::Print);
    let body = alt((preceded(just(Token::Let), cut_err(binding)), print));
    terminated(body, cut_err(just(Token::Mark(';')))).parse_next(tokens)
}

fn sum<'input>(tokens: &mut Tokens<'_, 'input>) -> ModalResult<Expr<'input>> {
    let operator = |sign: char| just(Token::Mark(sign)).map(move |at| (at, sign));
    let product = separated_foldl1(cut_err(atom), operator('*'), Expr::binary);
    separated_foldl1(product, operator('+'), Expr::binary).parse_next(tokens)
}

fn atom<'input>(tokens: &mut Tokens<'_, 'input>) -> ModalResult<Expr<'input>> {
    let leaf = any.verify_map(|(at, token, _)| match token {
        Token::Number(number) => Some(Expr::Number(number)),
        Token::Name(name) => Some(Expr::Name { at, name }),
        _ => None,
    });
    let string = delimited(just(Token::StringStart), repeat(0.., part), cut_err(just(Token::StringEnd)));
    let group = delimited(just(Token::Mark('(')), sum, cut_err(just(Token::Mark(')'))));
    alt((string.map(Expr::String), group, leaf)).parse_next(tokens)
}

fn part<'input>(tokens: &mut Tokens<'_, 'input>) -> ModalResult<Expr<'input>> {
    dispatch! { any;
        (_, Token::Text(text), _) => empty.value(Expr::Text(text)),
        (_, Token::CodeStart, _) => terminated(sum, cut_err(just(Token::CodeEnd))),
        _ => fail,
    }
    .parse_next(tokens)
}
