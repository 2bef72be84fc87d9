//! Actions that make random calls, with every way of giving the input held against the others.

use std::io::Read;

use fastrand::Rng;
use lexgen::ErrorKind::{Io, TokenTooLong};
use lexgen::{Item, Lex, lexer};

use crate::Drip;

/// What decides the calls. Each uses up fuel, so that handing input back comes to an end.
#[derive(Clone)]
struct Dice {
    rng: Rng,
    fuel: usize,
    reads_ahead: bool,
    shows_places: bool,
    /// What a NUL puts in front of the input.
    hidden: String,
}

lexer! {
    struct Lexer -> String;
    type Data = Dice;

    '\0' => |lex| {
        let hidden = std::mem::take(&mut lex.data_mut().hidden);
        lex.unput(&hidden);
        lex.set_at_line_start(true);
    },
    ^"a" => |lex| act(lex, "first"),
    "b"$ => |lex| act(lex, "last"),
    r"[abé]+" => |lex| act(lex, "word"),
    r"a+" / r"b*😀" => |lex| act(lex, "head"),
    r"c*" / 'e' => |lex| act(lex, "empty"),
    r"[ab\n]" | "\r\n" | r"😀[^😀]*😀" => |lex| act(lex, "other"),
    "ab" => |lex| lex.reject(),
    'c' => "c".to_owned(),
    ' '+ => skip,
    eof => |lex| act(lex, "end"),

    mode Other {
        r"[^ c]{1,3}" => |lex| act(lex, "some"),
        'c' => begin(Initial),
        eof => |lex| act(lex, "stop"),
    }
}

const PIECES: [&str; 12] = ["a", "a", "b", "ab", "é", "😀", "c", " ", "\n", "\r\n", "?", "e"];

fn pieces(rng: &mut Rng, from: &[&str], most: usize) -> String {
    (0..rng.usize(..=most)).map(|_| from[rng.usize(..from.len())]).collect()
}

fn act(lex: &mut Lex<'_, '_, LexerRules>, rule: &str) -> String {
    let mut rng = lex.data_mut().rng.fork();
    let (before, mut seen) = (lex.text(), String::new());
    let copy = before.to_owned();
    for _ in 0..rng.usize(..5).min(lex.data().fuel) {
        lex.data_mut().fuel -= 1;
        match rng.usize(..if lex.data().reads_ahead { 22 } else { 15 }) {
            0 | 1 => lex.less(rng.usize(..4)),
            2 | 3 => lex.more(),
            4 | 5 => lex.unput(&pieces(&mut rng, &PIECES[..11], 2)),
            6 => lex.unput(lex.text()),
            7 | 8 => lex.reject(),
            9 => lex.push(if rng.bool() { LexerMode::Other } else { LexerMode::Initial }),
            10 => lex.pop(),
            11 => lex.emit(lex.text().to_owned()),
            12 => lex.push_input("", pieces(&mut rng, &["\u{feff}", "a", "b\n", "c"], 4)),
            13 if lex.input_depth() > 0 || rng.usize(..8) == 0 => lex.pop_input(),
            14 if rng.usize(..16) == 0 => lex.terminate(),
            13 | 14 => lex.set_at_line_start(rng.bool()),
            15..=17 => seen.extend(lex.input()),
            18 => seen += lex.lookahead(rng.usize(..6)),
            19 => lex.bump(rng.usize(..4)),
            20 => lex.bump_while(char::is_alphabetic),
            _ => seen += if lex.bump_until("b") { "found" } else { "missed" },
        }
    }
    assert_eq!(before, copy, "text that was lent has changed");
    assert!(str::from_utf8(lex.text().as_bytes()).is_ok());
    let place = format!("{:?} {} {}", lex.span(), lex.location(), lex.line_number());
    format!(
        "{rule} {before:?} {:?} {seen:?} {}",
        lex.text(),
        if lex.data().shows_places { &place } else { "" }
    )
}

fn case(seed: u64) -> (Rng, String, Dice) {
    let mut rng = Rng::with_seed(seed);
    let input = pieces(&mut rng, &PIECES, 20);
    let dice = Dice {
        rng: rng.fork(),
        fuel: 40,
        reads_ahead: rng.bool(),
        shows_places: true,
        hidden: String::new(),
    };
    (rng, input, dice)
}

/// Pushes `head`, and then `tail` in small chunks, taking some of the tokens after each.
fn in_chunks(head: &[u8], tail: &[u8], dice: &Dice, rng: &mut Rng) -> Vec<Item<String>> {
    let (mut lexer, mut items) = (Lexer::chunks_with_data(dice.clone()), Vec::new());
    if !dice.reads_ahead {
        lexer = lexer.eager();
    }
    for chunk in [head].into_iter().chain(tail.chunks(rng.usize(1..4))) {
        lexer.push(chunk);
        items.extend(lexer.by_ref().take(rng.usize(..6)));
    }
    lexer.finish();
    items.extend(lexer);
    items
}

fn assert_streams_agree(seed: u64, head: &str) {
    let (mut rng, tail, dice) = case(seed);
    let whole: Vec<_> = Lexer::with_data(&format!("{head}{tail}"), dice.clone()).collect();
    let (head, drip) = (head.as_bytes(), Drip(tail.as_bytes(), rng.usize(1..4)));
    let read: Vec<_> = Lexer::from_reader_with_data(head.chain(drip), dice.clone()).collect();
    assert_eq!(read, whole, "seed {seed}: {tail:?}");
    assert_eq!(in_chunks(head, tail.as_bytes(), &dice, &mut rng), whole, "seed {seed}: {tail:?}");
}

#[test]
fn streams_give_the_items_of_the_whole() {
    for seed in 0..1000 {
        assert_streams_agree(seed, if seed % 4 == 0 { "\u{feff}" } else { "" });
    }
}

#[test]
fn it_does_not_matter_where_the_buffer_fills() {
    // A buffer of 128 KB is refilled once less than 4 KB of it is free.
    for seed in 0..24 {
        assert_streams_agree(seed, &" ".repeat((124 << 10) - seed as usize % 12));
    }
}

#[test]
fn a_clone_goes_on_as_the_original_does() {
    for seed in 0..1000 {
        let (_, input, dice) = case(seed);
        let mut lexer = Lexer::with_data(&input, dice.clone());
        let cloned = std::iter::from_fn(|| {
            lexer = lexer.clone();
            lexer.next()
        });
        assert!(cloned.eq(Lexer::with_data(&input, dice)), "seed {seed}: {input:?}");
    }
}

#[test]
fn text_that_was_put_back_is_lexed_as_other_text_is() {
    let texts = |lexer: Lexer<'_>| -> Vec<_> {
        lexer.map(|item| item.map(|token| token.1).map_err(|error| error.kind)).collect()
    };
    for seed in 0..1000 {
        let (_, input, dice) = case(seed);
        let (input, dice) = (input.replace('e', ""), Dice { shows_places: false, ..dice });
        let put_back = texts(Lexer::with_data("\0", Dice { hidden: input.clone(), ..dice.clone() }));
        assert_eq!(put_back, texts(Lexer::with_data(&input, dice)), "seed {seed}: {input:?}");
    }
}

#[test]
fn bad_bytes_and_a_limit_do_not_depend_on_the_cuts() {
    for seed in 0..1000 {
        let (mut rng, input, dice) = case(seed);
        let mut input = input.into_bytes();
        input.insert(rng.usize(..=input.len()), rng.u8(0x80..));
        let limit = if dice.reads_ahead { usize::MAX } else { rng.usize(..12) };
        let read = |size, limit| -> Vec<_> {
            Lexer::from_reader_with_data(Drip(&input, size), dice.clone()).max_token_length(limit).collect()
        };
        assert_eq!(read(1, limit), read(1000, limit), "seed {seed}: {input:?}");
        assert_eq!(in_chunks(&[], &input, &dice, &mut rng), read(1000, usize::MAX), "seed {seed}: {input:?}");
    }
}

#[test]
fn nothing_follows_an_error_that_ends_the_lexer() {
    for seed in 0..1000 {
        let (mut rng, input, dice) = case(seed);
        let source = Drip(input.as_bytes(), rng.usize(1..9)).chain(crate::Broken);
        let mut lexer = Lexer::from_reader_with_data(source, dice).max_token_length(rng.usize(..40));
        lexer.find(|item| item.as_ref().is_err_and(|error| matches!(error.kind, Io(_) | TokenTooLong)));
        assert_eq!(lexer.next(), None, "seed {seed}: {input:?}");
    }
}
