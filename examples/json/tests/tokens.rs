use json_lexer::{Lexer, Token, Token::*};

fn tokens(source: &str) -> Vec<(Token, &str)> {
    Lexer::new(source).map(Result::unwrap).map(|(start, token, end)| (token, &source[start..end])).collect()
}

#[test]
fn every_kind() {
    let kinds: Vec<Token> =
        tokens("{\"a\": [true, false, null, 1]}\r\n").into_iter().map(|(token, _)| token).collect();
    assert_eq!(
        kinds,
        [
            OpenBrace,
            String,
            Colon,
            OpenBracket,
            True,
            Comma,
            False,
            Comma,
            Null,
            Comma,
            Number,
            CloseBracket,
            CloseBrace
        ]
    );
}

#[test]
fn numbers() {
    assert_eq!(tokens("-0.5E+10 01"), [(Number, "-0.5E+10"), (Number, "0"), (Number, "1")]);
}

#[test]
fn strings() {
    let string = r#""π \"\\\u00e9""#;
    assert_eq!(tokens(string), [(String, string)]);
    for bad in [r#""\x""#, r#""\u12""#, "\"\n\"", "\"open"] {
        assert_eq!(Lexer::new(bad).next().unwrap().unwrap_err().span(), 0..1, "{bad}");
    }
}

#[test]
fn the_program_prints_a_file() {
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("example.json");
    std::fs::write(&path, "[\n ?]").unwrap();
    let output = std::process::Command::new(env!("CARGO_BIN_EXE_json-lexer")).arg(&path).output().unwrap();
    assert_eq!(
        std::str::from_utf8(&output.stdout).unwrap(),
        "0..1\tOpenBracket\t\"[\"\n4..5\tCloseBracket\t\"]\"\n"
    );
    assert!(output.stderr.ends_with(b"example.json:2:2: no rule matches the input\n"));
    assert_eq!(output.status.code(), Some(1));
}
