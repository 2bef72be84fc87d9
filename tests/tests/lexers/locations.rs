//! Lines and columns.

use lexgen::{Lines, Location, lexer};

use crate::{Drip, tokens};

lexer! {
    struct Lexer -> String;
    'x' => |lex| show(lex.location()),
    '?' => |lex| lex.line_number().to_string(),
    "#40" => |lex| lex.set_line_number(40),
    any => skip,
}

/// The line, and the column in characters, bytes and UTF-16 units.
fn show(place: Location) -> String {
    format!("{}:{}/{}/{}", place.line, place.column, place.byte_column, place.utf16_column)
}

#[test]
fn lines_end_in_lf_crlf_or_cr() {
    for end in ["\n", "\r\n", "\r"] {
        let input = ["\u{feff}x", "éx", "", "€😀x"].join(end);
        let expected = "1:1/1/1 2:2/3/2 4:3/8/4";
        assert_eq!(tokens(Lexer::new(&input)), expected);
        assert_eq!(tokens(Lexer::from_reader(Drip(input.as_bytes(), 1))), expected);
    }
}

#[test]
fn a_stream_counts_what_it_has_dropped() {
    let input = "é x\r\n😀x\r\rx\n".repeat(20_000) + &"é".repeat(100_000) + "x";
    let expected = tokens(Lexer::new(&input));
    assert!(expected.ends_with("80000:1/1/1 80001:100001/200001/100001"));
    assert!(tokens(Lexer::from_reader(Drip(input.as_bytes(), 4093))) == expected);
}

#[test]
fn offsets_can_be_asked_about_in_any_order() {
    let input = "ab\r\né😀\n\r\r\nc";
    let (lines, lexer) = (Lines::new(input), Lexer::new(input));
    let offsets: Vec<_> = (0..=input.len()).filter(|&offset| input.is_char_boundary(offset)).collect();
    for &first in &offsets {
        for &second in &offsets {
            lines.locate(first);
            lexer.locate(first);
            let fresh = Lines::new(input).locate(second);
            assert_eq!(
                (lines.locate(second), lexer.locate(second)),
                (fresh, fresh),
                "{first}, then {second}"
            );
        }
    }
    assert_eq!(lines.locate(input.len()).map(show).unwrap(), "5:2/2/2");
    assert_eq!((lines.locate(input.len() + 1), lexer.locate(input.len() + 1)), (None, None));
}

#[test]
fn the_line_number_counts_line_feeds_and_can_be_set() {
    assert_eq!(tokens(Lexer::new("?\r?\n?#40?\n?x")), "1 1 2 40 41 4:2/2/2");
}
