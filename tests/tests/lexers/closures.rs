//! What an action may give, and the user's data.

use std::cell::RefCell;
use std::num::ParseIntError;

use lexgen::{Lex, lexer};

use crate::{MANY, assert_short_and_long, spans, tokens};

#[derive(Clone, Debug, PartialEq)]
enum Fault {
    Number,
    Plain,
}

impl From<ParseIntError> for Fault {
    fn from(_: ParseIntError) -> Fault {
        Fault::Number
    }
}

#[test]
fn a_token_nothing_an_option_or_a_result() {
    lexer! {
        struct Lexer -> u8;
        type Error = Fault;
        'a' => |_| 1,
        'b' => |_| {},
        'c' => |_| Some(2),
        'd' => |_| None,
        'e' => |_| Ok(3),
        'f' => |_| Err(Fault::Plain),
        'g' => |_| Err(Fault::Plain)?,
        'h' => Err(Fault::Plain),
        'i' => "4".parse()?,
        'j' => |_| true.into(),
        'k' => None,
        'l' => unreachable!(),
        r"[0-9]+" => |lex| lex.text().parse::<u8>()?,
    }
    assert_short_and_long(
        |input| tokens(Lexer::new(input)),
        "abcdefghi7j300k",
        "1 2 3 !Action(Plain) !Action(Plain) !Action(Plain) 4 7 1 !Action(Number)",
    );
}

#[test]
fn return_leaves_the_closure_that_it_is_in() {
    lexer! {
        struct Lexer -> usize;
        type Error = Fault;
        r"a+" => |lex| {
            if lex.text().len() > 1 {
                return 2;
            }
            1
        },
        r"b+" => |lex| {
            if lex.text().len() > 1 {
                return;
            }
            lex.emit(3);
        },
        r"c+" => |lex| match lex.text().len() {
            1 => return Err(Fault::Plain),
            length => Ok(length),
        },
        'd' => |_| {
            fn inner() -> bool {
                return true;
            }
            let double = |value: usize| {
                return value * 2;
            };
            double(usize::from(inner())) + 3
        },
        ' ' => skip,
    }
    assert_eq!(tokens(Lexer::new("a aa b bb c cccc d")), "1 2 3 !Action(Plain) 4 5");
}

#[test]
fn then_follows_a_closure_however_it_ends() {
    lexer! {
        struct Lexer -> u8;
        type Error = Fault;
        r"[0-9]+" => |lex| lex.text().parse::<u8>()? then begin(Unit),
        mode Unit { 'm' => begin(Initial) }
    }
    assert_short_and_long(|input| tokens(Lexer::new(input)), "1m999m", "1 !Action(Number)");
}

#[test]
fn errors_may_borrow() {
    lexer! {
        struct Lexer<'input> -> u8;
        type Error = &'input str;
        r"[a-z]+" => |lex| Err(lex.text()),
    }
    assert_eq!(spans(Lexer::new("ab")), "!Action(\"ab\")@0..2");
    assert_eq!(Lexer::new("ab").next().unwrap().unwrap_err().to_string(), "ab at bytes 0..2");
}

#[test]
fn actions_run_once_and_only_when_asked() {
    lexer! {
        struct Lexer -> usize;
        type Data = usize;
        'a' => |lex| {
            *lex.data_mut() += 1;
            *lex.data()
        },
        ' ' => skip,
    }
    let input = "a ".repeat(MANY * 4);
    let mut lexer = Lexer::new(&input);
    for count in 1..=MANY * 2 {
        assert_eq!((lexer.next().unwrap().unwrap().1, *lexer.data()), (count, count));
    }
    let mut copy = lexer.clone();
    *lexer.data_mut() = 0;
    assert_eq!((lexer.by_ref().count(), copy.by_ref().count()), (MANY * 2, MANY * 2));
    assert_eq!((lexer.into_data(), copy.into_data()), (MANY * 2, MANY * 4));
}

#[test]
fn data_needs_neither_default_nor_clone() {
    struct Scale(usize);
    lexer! {
        struct Lexer -> usize;
        type Data = Scale;
        r"a+" => |lex| lex.text().len() * lex.data().0,
    }
    assert_eq!(tokens(Lexer::with_data("aa", Scale(3))), "6");
    assert_eq!(tokens(Lexer::from_reader_with_data(&b"aaa"[..], Scale(2))), "6");
    let mut chunks = Lexer::chunks_with_data(Scale(5));
    chunks.push("a");
    chunks.finish();
    assert_eq!(tokens(chunks), "5");
}

#[test]
fn data_may_borrow() {
    lexer! {
        struct Keeps<'input> -> usize;
        type Data = Vec<&'input str>;
        r"[a-z]" => |lex| {
            let text = lex.text();
            lex.data_mut().push(text);
        },
    }
    lexer! {
        struct Shares<'a> -> usize;
        type Data = &'a mut Vec<String>;
        r"[a-z]" => |lex| {
            let text = lex.text().to_owned();
            lex.data_mut().push(text);
            lex.data().len()
        },
    }
    lexer! {
        struct Calls<'a> -> usize;
        type Data = (&'a RefCell<usize>, Box<dyn Fn(usize) -> usize + 'a>);
        'a' => |lex| (lex.data().1)(*lex.data().0.borrow()),
    }
    let mut keeps = Keeps::new("ab");
    assert_eq!(keeps.next(), None);
    assert_eq!(keeps.into_data(), ["a", "b"]);
    let mut names = Vec::new();
    assert_eq!(tokens(Shares::with_data("xy", &mut names)), "1 2");
    assert_eq!(names, ["x", "y"]);
    assert_eq!(tokens(Calls::with_data("a", (&RefCell::new(3), Box::new(|value| value + names.len())))), "5");
}

#[test]
fn actions_may_share_a_function() {
    fn quoted<'input>(lex: &mut Lex<'_, 'input, LexerRules>, quote: char) -> Result<&'input str, Fault> {
        lex.begin(LexerMode::Initial);
        if lex.bump_until(quote) { Ok(lex.text().trim_matches(quote)) } else { Err(Fault::Plain) }
    }
    lexer! {
        struct Lexer<'input> -> &'input str;
        type Error = Fault;
        '"' => |lex| quoted(lex, '"'),
        '\'' => |it: &mut Lex<'_, 'input, LexerRules>| quoted(it, '\''),
    }
    assert_short_and_long(|input| tokens(Lexer::new(input)), "\"a'\"'b'", "a' b");
    assert_eq!(spans(Lexer::new("'abc")), "!Action(Plain)@0..4");
}

#[test]
fn the_hook_runs_before_every_match() {
    lexer! {
        struct Lexer -> &'static str;
        type Data = Vec<usize>;
        type Error = Fault;
        before_action => |lex| {
            let length = lex.text().len();
            if length == 2 {
                return;
            }
            lex.data_mut().push(length);
            if length > 3 {
                Err(Fault::Plain)?;
            }
        },
        r"a+" => "a",
        ' ' => skip,
        eof => "end",
    }
    let mut lexer = Lexer::new("a aa aaaa?");
    assert_eq!(tokens(&mut lexer), "a a !Action(Plain) !Unmatched end");
    assert_eq!(lexer.data(), &[1, 1, 1, 4]);
}

#[test]
fn the_hook_of_a_lexer_without_tokens_does_not_replace_the_action() {
    lexer! {
        struct Lexer -> ();
        type Data = String;
        before_action => |lex| lex.data_mut().push('<'),
        'a' => |lex| lex.data_mut().push('a'),
    }
    let mut lexer = Lexer::new("aa");
    assert_eq!(lexer.by_ref().count(), 2);
    assert_eq!(lexer.data(), "<a<a");
}

#[test]
fn a_result_may_hold_a_token_an_option_or_nothing() {
    lexer! {
        struct Lexer -> u8;
        type Error = ParseIntError;

        r"t\w*" => |lex| lex.text()[1..].parse::<u8>(),
        r"o\w*" => |lex| lex.text()[1..].parse::<u8>().map(|number| (number > 0).then_some(number)),
        'n' => |_| Ok(None),
        r"u\w*" => |lex| {
            if let Err(error) = lex.text()[1..].parse::<u8>() {
                return Err(error);
            }
            Ok(())
        },
        ' ' => skip,
    }
    let items: Vec<_> = Lexer::new("t1 tx o2 o0 ox n u3 ux").map(|item| item.ok().map(|ok| ok.1)).collect();
    assert_eq!(items, [Some(1), None, Some(2), None, None]);
}
