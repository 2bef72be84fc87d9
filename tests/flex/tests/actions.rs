//! Actions that run: flex's spellings, and Rust that is hard to delimit.

use lexgen::{Error, ErrorKind};
use lexgen_flex_tests::{hook, includes, reject, rust, scanner, spellings};

/// The tokens, with what was echoed before each as `D<…>`.
macro_rules! trace {
    ($lexer:expr) => {{
        let (lexer, mut shown) = (&mut $lexer, Vec::new());
        lexer.take_echo();
        loop {
            let (item, echo) = (lexer.next(), lexer.take_echo());
            shown.extend((!echo.is_empty()).then(|| format!("D<{}>", echo.escape_ascii())));
            match item {
                Some(item) => {
                    shown.push(item.map_or_else(|error| format!("{:?}", error.kind), |token| token.1))
                }
                None => break shown.join(" "),
            }
        }
    }};
}

#[test]
fn flexs_spellings_work() {
    use spellings::LexerMode::*;
    for (mode, input, expected) in [
        (G16, "a\n", r"1<a> [1] 2<\n> [2]"),
        (H9, "a\n", r"1<a\n> 2<\n>"),
        (H10, "a", "1<a> 3<a>"),
        (H11, "x\na", "1<x> 2<a>"),
        (H12, "x", r"1<x> 3<\n>"),
        (K15, "", "[1] EOF2"),
        (K16, "aa", "1<a>"),
        (K16, "", "1<>"),
        (M2, "aabac", "2<aab> D<ac>"),
        (M3, "abc", "2<ab> D<c>"),
        (M4, "aa", "9<aa>"),
        (M5, "x", "D<ba>"),
        (M6, "aba", "[Some(98)] [None]"),
        (M7, "a\n\n", "[3] [1]"),
        (M8, "a\n", r"1<a\n> [2]"),
        (M9, "ab", "EmptyModeStack D<b>"),
        (STACK, "?(?(?))?", "[(false, None)] [(true, Some(STACK))] [(true, Some(INNER))] [(false, None)]"),
        (STACK, "!?00", "[(true, None)] 0<0>"),
        (ECHOES, "ab-c", "D<abab-cc>"),
        (LINES, "\n#7\n", "[2] [7] [8]"),
        (MACROS, "ab", "9<a> 9<b>"),
        (BOL, "aa|a", "1<a> 2<a> 1<a>"),
        (STOP, "babab", "1<b> 1<b>"),
    ] {
        let mut lexer = spellings::Lexer::new(input.as_bytes());
        lexer.begin(mode);
        assert_eq!(trace!(lexer), expected, "{mode:?}");
    }
}

#[test]
fn variables_follow_the_token_and_do_not_borrow_the_lexer() {
    let mut lexer = spellings::Lexer::new(b"aaabb");
    lexer.begin(spellings::LexerMode::BORROW);
    assert_eq!(trace!(lexer), "1 1");
    assert_eq!(lexer.data(), &[3, 2, 2, 1, 1, 1]);
}

#[test]
fn reject_tries_later_rules_then_shorter_matches_then_the_default() {
    use reject::LexerMode::*;
    for (mode, input, expected) in [
        (I8, "aabz", "1<aa> D<bz>"),
        (M1, "ab", "1<ab> 3<ab> 2<a> 3<a> D<a> 3<b> D<b>"),
        (M10, "a", "1<a> D<a>"),
    ] {
        for times in [1, 3000] {
            let input = format!("{input}-").repeat(times);
            let mut lexer = reject::Lexer::new(input.as_bytes());
            lexer.begin(mode);
            let once = format!("{}->", expected.strip_suffix('>').unwrap());
            assert!(trace!(lexer) == vec![once; times].join(" "), "{mode:?}, {times} times");
        }
    }
}

/// K17. An action runs whole before its tokens are seen, so the echo comes before the hook's token.
#[test]
fn the_hook_runs_for_skipped_and_echoed_input_but_not_at_the_end() {
    assert_eq!(trace!(hook::Lexer::new(b"a  b")), "[1] 1<a> [2] D<b> [1] EOF1");
}

#[test]
fn included_text_is_read_in_place_and_located() {
    let files = [("one", "b\n @two c"), ("two", "x . unread"), ("circle", "@circle")];
    let mut lexer = includes::Includes::with_data("a @one d @none @circle e", &files);
    let mut seen = Vec::new();
    while let Some(item) = lexer.next() {
        seen.push(match item {
            Ok((start, word, _)) => {
                let place = lexer.locate(start).unwrap();
                let name = lexer.pushed_input(place.input).map_or("main", |input| input.0);
                format!("{word} {name}:{}:{}", place.line, place.column)
            }
            Err(error) => format!("{:?}", error.kind),
        });
    }
    assert_eq!(
        seen.join(", "),
        r#"a main:1:1, b one:1:1, x two:1:1, c one:2:7, d main:1:8, Action("none"), InputsTooDeep, e main:1:24"#
    );
}

#[test]
fn rust_actions_end_where_rust_says() {
    let margin = " ".repeat(24);
    for (input, expected) in [
        ("lifetime", "l"),
        ("label", "labelled"),
        ("raw", &format!("}}\"\n{margin}%% {{")),
        ("lines", &format!("one\n{margin}two")),
        ("comment", "commented"),
        ("character", "}'\"}{"),
        ("closure", "1 Err(()) 7"),
        ("arms", "four"),
        ("wrapped", "wrapped:7:hello"),
        ("block", "1"),
        ("fields", "3"),
        ("library", "7"),
        ("007 256", "7 Action(ParseIntError { kind: PosOverflow })"),
        ("skipπ!;1", "skip+π! 1"),
        ("modesxx1", "back 1"),
    ] {
        assert_eq!(trace!(rust::Lexer::new(input)), expected);
    }
}

#[test]
fn a_typical_scanner_gives_the_same_tokens_on_short_and_long_input() {
    const LINE: &str = "π 42 /* a\n* b */ 99999999999999999999?\n";
    let items: Vec<_> = scanner::Lexer::new(LINE).collect();
    assert!(matches!(
        items[..],
        [
            Ok((0, scanner::Token::Name("π"), 2)),
            Ok((3, scanner::Token::Int(42), 5)),
            Err(Error { kind: ErrorKind::Action(_), start: 18, end: 38, .. }),
            Err(Error { kind: ErrorKind::Unmatched, start: 38, end: 39, .. }),
        ]
    ));
    let long = LINE.repeat(2000);
    let starts =
        scanner::Lexer::new(&long).map(|item| item.map_or_else(|error| error.start, |token| token.0));
    assert!(starts.eq((0..2000).flat_map(|line| [0, 3, 18, 38].map(|start| line * LINE.len() + start))));
}
