use std::path::Path;

use script::{Lexer, Parse, run, with_chumsky, with_lalrpop, with_winnow};

const PARSERS: [Parse; 3] = [with_lalrpop::parse, with_chumsky::parse, with_winnow::parse];

/// The error of a script that includes `part`.
fn error_in(main: &str, part: &str, parse: Parse) -> String {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("part"), part).unwrap();
    let drawn = run(&folder.path().join("main"), main, parse).unwrap_err();
    drawn.replace(&folder.path().join("").display().to_string(), "")
}

#[test]
fn the_demo_runs_with_each_parser() {
    for parse in PARSERS {
        assert_eq!(
            run(Path::new("demo/main.script"), include_str!("../demo/main.script"), parse).unwrap(),
            "The salle à manger is 4 × 5 m.\nA carpet with 2 m² to spare costs $264.\n"
        );
    }
}

#[test]
fn long_and_deep_expressions_fit_the_stack() {
    let source =
        format!("print {}0; print {}0{};", "1 + ".repeat(10_000), "1 + (".repeat(50), ")".repeat(50));
    for parse in PARSERS {
        assert_eq!(run(Path::new("main"), &source, parse).unwrap(), "10000\n50\n");
    }
}

#[test]
fn an_error_is_drawn_in_the_included_file() {
    let drawn = error_in("include \"part\";", "let π = 3;\nprint \"π is ${π + }\";\n", with_lalrpop::parse);
    let expected = r#"
error: expected name or number or "(" or string, found `}`
 --> part:2:19
  |
2 | print "π is ${π + }";
  |                   ^"#;
    assert_eq!(drawn, expected.trim_start());
}

#[test]
fn each_parser_puts_errors_in_the_right_file() {
    let main = "let a = 1;\ninclude \"part\"; print a * b;";
    for (part, place, message) in [
        ("", "main:2:27", "`b` is not defined"),
        ("let b = \"\";", "main:2:25", "`*` takes two numbers"),
        ("let b =", "main:2:17", "print"),
        ("\r\n  print c;", "part:2:9", "`c` is not defined"),
        ("\u{feff}print c;", "part:1:7", "`c` is not defined"),
        ("print 1);", "part:1:8", ""),
        (&format!("print {}", "(".repeat(100_000)), "part:1:57", "nested too deeply"),
        ("let 1", "part:1:5", "1"),
        ("print 1 ? 2;", "part:1:9", "no rule matches"),
        ("print 99999999999999999999;", "part:1:7", "too large"),
        ("print \"\\q\";", "part:1:8", "no such escape"),
        ("print \"a", "part:1:9", "the file ends inside a string"),
        ("print \"a\n\";", "part:1:9", "the line ends inside a string"),
        ("include part;", "part:1:1", "expected `include"),
        ("\ninclude \"absent\";", "part:2:1", "cannot read absent"),
        ("include \"part\";", "part:1:1", "nested too deeply"),
    ] {
        for parse in PARSERS {
            let drawn = error_in(main, part, parse);
            let lines: Vec<_> = drawn.lines().collect();
            assert!(lines[0].contains(message) && lines[1].ends_with(place), "{part:?}:\n{drawn}");
        }
    }
}

/// Each way to drop a word from a program, or to cut it short, gives one tree or one place of error.
#[test]
fn the_parsers_agree() {
    let words: Vec<_> =
        r#"let a = 1 + 2 * ( 3 + b ) * 4 ; print " x ${ " ${ a + 5 } " } \n " ;"#.split(' ').collect();
    for at in 0..=words.len() {
        for rest in [&[][..], words.get(at + 1..).unwrap_or_default()] {
            let source = [&words[..at], rest].concat().join(" ");
            let [lalrpop, chumsky, winnow] =
                PARSERS.map(|parse| parse(&mut Lexer::new(&source)).map_err(|failure| failure.span));
            assert_eq!(chumsky, winnow, "{source}");
            // LALRPOP lexes as it parses, so it may meet an error of its own before one of the lexer's.
            if Lexer::new(&source).all(|item| item.is_ok()) {
                assert_eq!(lalrpop, chumsky, "{source}");
            }
            assert!(lalrpop.is_ok() || at < words.len());
        }
    }
}
