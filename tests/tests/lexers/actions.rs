//! What an action can do to the lexer.

use lexgen::lexer;

use crate::{Drip, assert_short_and_long, spans, tokens};

/// Asserts the tokens from a slice and from readers, short and long, and from chunks of one byte.
macro_rules! assert_everywhere {
    ($input:expr, $expected:expr) => {
        assert_short_and_long(|input| tokens(Lexer::new(input)), $input, $expected);
        assert_short_and_long(|input| tokens(Lexer::from_reader(input.as_bytes())), $input, $expected);
        let whole = spans(Lexer::new($input));
        assert_eq!(spans(Lexer::from_reader(Drip($input.as_bytes(), 1))), whole);
        let (mut lexer, mut items) = (Lexer::chunks(), Vec::new());
        for byte in $input.bytes() {
            lexer.push([byte]);
            items.extend(&mut lexer);
        }
        lexer.finish();
        assert_eq!(spans(items.into_iter().chain(lexer)), whole);
    };
}

#[test]
fn less_hands_back_whole_characters() {
    lexer! {
        struct Lexer -> String;
        "=-" | "éé" | "aé" => |lex| {
            lex.less(if lex.text() == "aé" { 2 } else { 1 });
            lex.text().to_owned()
        },
        '[' => |lex| lex.less(0) then begin(Again),
        any => |lex| format!("<{}>", lex.text()),
        mode Again { '[' => "again".to_owned() then begin(Initial) }
    }
    assert_everywhere!("=-ééaé[", "= <-> é <é> a <é> again");
    assert_eq!(spans(Lexer::new("=-")), "=@0..1 <->@1..2");
}

#[test]
fn more_joins_matches() {
    lexer! {
        struct Lexer -> String;
        "mega-" => |lex| lex.more(),
        r"[0-9]+" => |lex| lex.text().to_owned(),
        ' ' => skip,
    }
    assert_everywhere!("mega-mega-1 2 mega- 3 ", "mega-mega-1 2 3");
    assert_eq!(spans(Lexer::new("1 mega-2")), "1@0..1 mega-2@2..8");
}

#[test]
fn unput_puts_text_in_front() {
    lexer! {
        struct Lexer -> String;
        '&' => |lex| {
            lex.unput("nd");
            lex.unput('ä');
        },
        r"\p{L}+" => |lex| lex.text().to_owned(),
        ' ' => skip,
    }
    assert_everywhere!("a &y & ", "a ändy änd");
}

#[test]
fn input_takes_units_and_peek_leaves_them() {
    lexer! {
        struct Lexer -> String;
        '\\' => |lex| format!("{:?}{}", lex.input(), lex.text()),
        '?' => |lex| format!("{:?}", lex.peek()),
        '<' => |lex| lex.lookahead(2).to_owned(),
        any => |lex| lex.text().to_owned(),
    }
    assert_everywhere!("\\éa?é<aé", "Some('é')\\ a Some('é') é aé a é");
    assert_eq!(tokens(Lexer::new("\\").chain(Lexer::new("?"))), "None\\ None");
}

#[test]
fn reject_tries_the_next_best_match() {
    lexer! {
        struct Lexer -> &'static str;
        "abc" => |lex| {
            lex.emit("abc");
            lex.reject();
        },
        r"ab.?" => |lex| {
            lex.emit(if lex.text().len() == 3 { "ab." } else { "ab" });
            lex.reject();
        },
        r"[a-c]" => "letter",
        'x' => |lex| lex.reject(),
    }
    assert_everywhere!("abcx", "abc ab. ab letter letter letter !Unmatched");
}

#[test]
fn bump_adds_to_the_token() {
    lexer! {
        struct Lexer -> String;
        r"[0-9]:" => |lex| {
            lex.bump(lex.text()[..1].parse().unwrap_or(0));
            lex.text().to_owned()
        },
        '#' => |lex| {
            lex.bump_while(char::is_alphabetic);
            lex.text().to_owned()
        },
        'r' '#'* '"' => |lex| {
            let closing = format!("\"{}", lex.text().trim_matches(['r', '"']));
            format!("{}:{}", lex.bump_until(&closing), lex.text())
        },
        '$' => |lex| lex.remainder().len().to_string(),
        ' ' => skip,
    }
    assert_everywhere!("2:ab1:é#aß r#\"a\"b\"# ", "2:ab 1:é #aß true:r#\"a\"b\"#");
    assert_eq!(spans(Lexer::new("$9:ab")), "4@0..1 9:ab@1..5");
    assert_eq!(spans(Lexer::new("r\"ab")), "false:r\"ab@0..4");
}

#[test]
fn emit_yields_several_items() {
    lexer! {
        struct Lexer -> &'static str;
        type Error = u8;
        ">>" => |lex| {
            let start = lex.span().start;
            lex.emit_at(start..start + 1, "first");
            lex.emit_error(start + 1..start + 2, 7);
            lex.emit("whole");
            "last"
        },
        'a' => "a",
    }
    assert_everywhere!("a>>", "a first !Action(7) whole last");
    let mut lexer = Lexer::new(">>a");
    lexer.next();
    assert_eq!(spans(lexer.clone()), "!Action(7)@1..2 whole@0..2 last@0..2 a@2..3");
    assert_eq!(lexer.count(), 4);
}

#[test]
fn indents_and_dedents() {
    lexer! {
        struct Lexer -> &'static str;
        type Data = Vec<usize>;
        '\n' ' '* => |lex| {
            let width = lex.text().len() - 1;
            while lex.data_mut().pop_if(|open| *open > width).is_some() {
                lex.emit("}");
            }
            (width > lex.data().last().copied().unwrap_or(0)).then(|| {
                lex.data_mut().push(width);
                "{"
            })
        },
        'a' => "a",
        eof => |lex| {
            while lex.data_mut().pop().is_some() {
                lex.emit("}");
            }
        },
    }
    assert_everywhere!("\na\n a\n  a\n a\n   a", "a { a { a } a { a } }");
}

#[test]
fn the_mode_stack() {
    lexer! {
        struct Lexer -> String;
        mode Initial, Inner {
            '(' => |lex| lex.push(Inner),
            ')' => |lex| lex.pop(),
            '~' => |lex| {
                let other = if lex.mode() == LexerMode::Inner { LexerMode::Initial } else { LexerMode::Inner };
                lex.begin(other);
            },
            '?' => |lex| format!("{:?}/{:?}/{}", lex.mode(), lex.top_mode(), lex.mode_depth()),
        }
    }
    assert_everywhere!(
        "?((?)~?))",
        "Initial/None/0 Inner/Some(Inner)/2 Initial/Some(Initial)/1 !EmptyModeStack"
    );
    let deep = "(".repeat(100_000) + "?";
    assert_eq!(tokens(Lexer::new(&deep)), "Inner/Some(Inner)/100000");
}

#[test]
fn an_action_may_say_where_a_line_starts() {
    lexer! {
        struct Lexer -> String;
        ';' => |lex| lex.set_at_line_start(true),
        '\n' => |lex| lex.at_line_start().to_string(),
        ^'a' => "first".to_owned(),
        'a' => |lex| lex.at_line_start().to_string(),
    }
    assert_everywhere!("aa;a\n", "first false first true");
}

#[test]
fn terminate_ends_the_lexer_after_its_token() {
    lexer! {
        struct Lexer -> &'static str;
        "END" => |lex| {
            lex.terminate();
            "stop"
        },
        'a' => "a",
        eof => "end",
    }
    let input = ["a".repeat(30_000), "END".into(), "a".repeat(30_000)].concat();
    let mut lexer = Lexer::new(&input);
    assert_eq!(lexer.nth(30_000), Some(Ok((30_000, "stop", 30_003))));
    assert_eq!((lexer.next(), lexer.next(), lexer.remainder().len()), (None, None, 30_000));
}

#[test]
fn an_action_for_the_end_that_changes_the_mode_leads_to_that_of_the_new_mode() {
    lexer! {
        struct Lexer -> &'static str;
        type Error = &'static str;
        '"' => push(Text),
        eof => "end",
        mode Text {
            '"' => pop,
            eof => |_| Err("open string") then pop,
        }
    }
    assert_eq!(spans(Lexer::new("\"\"")), "end@2..2");
    assert_eq!(spans(Lexer::new("\"")), "!Action(\"open string\")@1..1 end@1..1");
}

#[test]
fn echo_can_be_captured() {
    lexer! {
        struct Lexer -> u8;
        r"[a-zé]+" => |lex| lex.echo(),
        '.' => 0,
        ' ' => skip,
    }
    let mut lexer = Lexer::new("ab é.cd");
    assert_eq!(lexer.take_echo(), b"");
    lexer.next();
    assert_eq!(lexer.take_echo(), "abé".as_bytes());
    assert_eq!((lexer.next(), lexer.take_echo()), (None, b"cd".to_vec()));
}

#[test]
fn a_byte_lexer_moves_by_bytes() {
    lexer! {
        struct Lexer<'input> -> &'input [u8];
        type Input = [u8];
        b'\x01' => |lex| {
            let length = lex.peek().unwrap_or(0);
            lex.bump(1 + usize::from(length));
            &lex.text()[2..]
        },
        b'\x02' => |lex| {
            let byte = lex.input().unwrap_or(0);
            lex.unput(byte);
            lex.unput(b"\x01\x01");
        },
    }
    let tokens: Vec<_> = Lexer::new(b"\x01\x02\xc3\xff\x02\x80").map(|item| item.unwrap().1).collect();
    assert_eq!(tokens, [&b"\xc3\xff"[..], b"\x80"]);
}

#[test]
fn actions_for_the_end_do_not_go_in_circles() {
    lexer! {
        struct Lexer -> &'static str;
        eof => "first" then push(Second),
        mode Second { eof => "second" then push(Initial) }
    }
    assert_eq!(tokens(Lexer::new("").take(9)), "first second");
}

#[test]
fn the_end_comes_again_after_text_that_it_put_back() {
    lexer! {
        struct Lexer -> &'static str;
        type Data = bool;

        'a' => |lex| { *lex.data_mut() = true; "word" },
        '\n' => |lex| { *lex.data_mut() = false; "newline" },
        eof => |lex| if *lex.data() { lex.unput('\n'); None } else { Some("end") },
    }
    for input in ["a", "a\n", "a\na"] {
        let expected = "word newline ".repeat(input.matches('a').count()) + "end";
        assert_eq!(tokens(Lexer::new(input)), expected);
        assert_eq!(tokens(Lexer::from_reader(input.as_bytes())), expected);
    }
}

#[test]
fn an_empty_token_comes_again_while_the_data_changes_but_not_forever() {
    lexer! {
        #[lexgen(allow(matches_empty))]
        struct Lexer -> &'static str;
        type Data = usize;

        "" / 'a' => |lex| {
            *lex.data_mut() -= 1;
            if *lex.data() == 0 {
                lex.begin(Line);
            }
            "dedent"
        },
        mode Line { 'a' => "word" }
    }
    assert_eq!(tokens(Lexer::with_data("a", 3)), "dedent dedent dedent word");
    assert_eq!(tokens(Lexer::with_data("a", 1000)), "dedent ".repeat(257) + "!Unmatched");
}
