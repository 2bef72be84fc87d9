//! Several calls in one action, and calls that meet a stream's limits.

use std::io::Read;

use lexgen::lexer;

use crate::{Broken, Drip, assert_short_and_long, tokens};

#[test]
fn an_input_pushed_before_a_reject_follows_the_next_best_match() {
    lexer! {
        struct Lexer -> String;
        'a' => |lex| {
            lex.push_input("x", "x");
            lex.reject();
        },
        r"[a-z]" => |lex| lex.text().to_owned(),
    }
    assert_short_and_long(|input| tokens(Lexer::new(input)), "abc", "a x b c");
}

#[test]
fn a_reject_goes_back_to_its_own_match_after_more_and_input() {
    lexer! {
        struct Lexer -> String;
        '<' => |lex| {
            lex.input();
            lex.more();
        },
        "ab" => |lex| lex.reject(),
        r"[a-z]" => |lex| lex.text().to_owned(),
    }
    assert_eq!(tokens(Lexer::new("<-ab")), "<-a b");
}

#[test]
fn text_put_back_at_the_end_outlasts_a_pushed_input() {
    lexer! {
        struct Lexer -> String;
        type Data = bool;
        r"[a-z]" => |lex| lex.text().to_owned(),
        eof => |lex| {
            if !std::mem::replace(lex.data_mut(), true) {
                lex.unput('z');
                lex.push_input("x", "x");
            }
        },
    }
    assert_eq!(tokens(Lexer::new("a")), "a x z");
}

#[test]
fn a_failed_read_is_not_hidden_by_a_lesser_error() {
    lexer! {
        struct Lexer -> u8;
        'a' => |lex| {
            lex.pop();
            lex.peek();
        },
    }
    let last = Lexer::from_reader(b"a".chain(Broken)).last().unwrap().unwrap_err();
    assert!(matches!(last.kind, lexgen::ErrorKind::Io(_)), "{last:?}");
}

#[test]
fn the_limit_bounds_what_is_held_for_an_action_that_waits() {
    lexer! {
        struct Lexer -> String;
        '<' => |lex| lex.bump_until('>').then(|| lex.text().to_owned()),
    }
    let mut lexer = Lexer::chunks().max_token_length(8);
    lexer.push("<a><b");
    assert_eq!(tokens(&mut lexer), "");
    lexer.push("bbbbb");
    assert_eq!(tokens(&mut lexer), "<a>");
    lexer.push("bbbbb");
    assert_eq!(tokens(&mut lexer), "!TokenTooLong");
}

#[test]
fn a_growing_token_with_text_that_was_put_back_is_seldom_copied() {
    lexer! {
        struct Lexer<'input> -> &'input str;
        '<' => |lex| lex.unput('a'),
        'a' => |lex| {
            lex.more();
            lex.text()
        },
    }
    let input = format!("<{}", "a".repeat(999));
    let mut texts: Vec<&str> = Lexer::new(&input).flatten().map(|token| token.1).collect();
    assert!(texts.iter().copied().eq((1..=1000).map(|length| "a".repeat(length))));
    texts.dedup_by_key(|text| text.as_ptr());
    assert!(texts.len() <= 12, "{} copies", texts.len());
}

#[test]
fn a_byte_order_mark_that_is_kept_takes_no_column() {
    lexer! {
        struct Lexer -> String;
        type Input = [u8];
        'a' => |lex| lex.location().to_string(),
        '<' => |lex| lex.push_input("x", "\u{feff}a".as_bytes()),
        any => skip,
    }
    let input = "\u{feff}a\u{feff}a<".as_bytes();
    assert_eq!(tokens(Lexer::new(input)), "1:1 1:3 1:1");
    assert_eq!(tokens(Lexer::from_reader(Drip(input, 1))), "1:1 1:3 1:1");
}
