//! Rule sets of the kinds that lexer generators tend to get wrong.

use lexgen::{Item, lexer};

use crate::{Drip, assert_short_and_long, spans, tokens};

/// Each match as its rule and its text.
fn matches(input: &str, items: impl Iterator<Item = Item<char>>) -> String {
    let show = |item: Item<char>| match item {
        Ok((start, rule, end)) => format!("{rule}({})", &input[start..end]),
        Err(error) => format!("!({})", &input[error.span()]),
    };
    items.map(show).collect::<Vec<_>>().join(" ")
}

/// Each case runs alone, cut at every place, and as the lines of a long input.
macro_rules! cases {
    ($($name:ident: $input:literal gives $expected:literal { $($rules:tt)* })*) => {$(
        #[test]
        fn $name() {
            lexer! {
                #[lexgen(allow(matches_empty))]
                struct Lexer -> char;
                $($rules)*
                '\n' => skip,
            }
            assert_eq!(matches($input, Lexer::new($input)), $expected);
            for cut in 0..=$input.len() {
                let (mut lexer, mut items) = (Lexer::chunks(), Vec::new());
                for chunk in [&$input.as_bytes()[..cut], &$input.as_bytes()[cut..]] {
                    lexer.push(chunk);
                    items.extend(&mut lexer);
                }
                lexer.finish();
                assert_eq!(matches($input, items.into_iter().chain(lexer)), $expected, "cut at {cut}");
            }
            let line = concat!($input, "\n");
            assert_short_and_long(|input| matches(input, Lexer::new(input)), line, $expected);
            assert_short_and_long(|input| matches(input, Lexer::from_reader(Drip(input.as_bytes(), 4099))), line, $expected);
        }
    )*};
}

cases! {
    backs_up_to_the_latest_match: "%%en" gives "B(%%) D(e) D(n)" {
        "%" => 'A', "%%" => 'B', "%%end" => 'C', r"[a-z]" => 'D',
    }
    leaves_a_loop_that_failed: "kk!kk" gives "A(kk!) B(k) B(k)" {
        r"k+!" => 'A', "k" => 'B',
    }
    gives_back_half_of_an_optional_suffix: "12px" gives "A(12) B(px)" {
        r"[0-9]+(p[0-9]+)?" => 'A', "px" => 'B',
    }
    keeps_a_wildcard_under_a_range: "#5##55" gives "A(#5#) B(#55)" {
        r"#.#" => 'A', r"#[0-9]+" => 'B',
    }
    a_difference_misses_no_word: "kjjk" gives "A(kj) A(jk)" {
        r"[jk]+" - r".*jj.*" => 'A',
    }
    a_lazy_repeat_stops: "<<a>>b<<c>>" gives "A(<<a>>) B(b) A(<<c>>)" {
        r"<<.*?>>" => 'A', r"[a-z]" => 'B',
    }
    two_contexts_stay_apart: "mnnn" gives "B(m) C(n) C(n) C(n)" {
        "mnn" / "o" => 'A', "m" / "n" => 'B', "n" => 'C',
    }
    head_and_context_overlap: "uuuv" gives "A(uu) B(u) B(v)" {
        r"u+" / "uv" => 'A', r"[uv]" => 'B',
    }
    takes_the_longest_head_that_fits: "zxxy" gives "A(zx) B(x) B(y)" {
        r"zx*" / r"xy*" => 'A', r"[xy]" => 'B',
    }
    not_followed_by_holds_at_the_end: "gogo" gives "B(g) B(o) A(go)" {
        "go" /! r"[a-z]" => 'A', r"[a-z]" => 'B',
    }
    a_range_after_a_number: "3..5." gives "B(3) C(..) A(5.)" {
        r"[0-9]+\." /! '.' => 'A', r"[0-9]+" => 'B', ".." => 'C',
    }
    an_error_is_a_whole_character: "èé" gives "!(è) A(é)" {
        "é" => 'A',
    }
    an_empty_match_is_none: "ab_" gives "B(ab) A(_)" {
        r"_*" => 'A', r"[a-z]+" => 'B',
    }
    a_token_across_chunks: "==>" gives "B(==>)" {
        "=" => 'A', "==>" => 'B',
    }
    a_token_cut_short_by_the_end: "==" gives "A(=) A(=)" {
        "=" => 'A', "==>" => 'B',
    }
    anchors_in_groups_at_the_ends_of_a_regex: "ab-ab-a" gives "A(ab) B(-) B(a) B(b) A(-a)" {
        r"^(ab|x$)|(-|^y)a(c|$)" => 'A', r"[ab-]" => 'B',
    }
    alternatives_that_share_a_start_but_not_an_anchor: "1x2y3" gives "A(1x) B(2) B(y) A(3)" {
        r"[0-9]+$|[0-9]+x" => 'A', r"[0-9a-z]" => 'B',
    }
}

#[test]
fn a_line_end_seen_as_context_counts_once() {
    lexer! {
        struct Lexer -> String;
        r"[a-z]+" / '\n' => |lex| format!("{}/{}", lex.line_number(), lex.location().line),
        '\n' => skip,
    }
    let expected: Vec<_> = (1..=20_000).map(|line| format!("{line}/{line}")).collect();
    assert_eq!(tokens(Lexer::new("a\nb\n")), "1/1 2/2");
    assert!(tokens(Lexer::new(&"ab\n".repeat(20_000))) == expected.join(" "));
}

#[test]
fn an_error_does_not_leak_into_the_next_token() {
    lexer! {
        struct Lexer<'input> -> &'input str;
        r"[a-z]+" | "<<<" => |lex| lex.text(),
    }
    assert_eq!(spans(Lexer::new("<<ab")), "!Unmatched@0..1 !Unmatched@1..2 ab@2..4");
    assert_short_and_long(|input| tokens(Lexer::new(input)), "?ab<cd", "!Unmatched ab !Unmatched cd");
}

#[test]
fn a_million_escapes_need_no_stack() {
    lexer! {
        struct Lexer -> &'static str;
        r#""([^"\\]|\\.)*""# => "string",
    }
    let input = format!("\"{}\"", "\\n".repeat(1_000_000));
    let lexing = std::thread::Builder::new().stack_size(256 << 10).spawn(move || spans(Lexer::new(&input)));
    assert_eq!(lexing.unwrap().join().unwrap(), "string@0..2000002");
}
