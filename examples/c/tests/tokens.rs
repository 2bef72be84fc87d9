use c_lexer::{Lexer, Token, Token::*};

fn tokens(source: &str) -> Vec<(Token, &str)> {
    Lexer::new(source).map(Result::unwrap).map(|(start, token, end)| (token, &source[start..end])).collect()
}

#[test]
fn keywords_are_whole_words() {
    assert_eq!(tokens("int integer _Bool"), [(Int, "int"), (Name, "integer"), (Bool, "_Bool")]);
}

#[test]
fn the_longest_punctuator_wins() {
    let kinds: Vec<Token> = tokens("a+++b<<=..c...").into_iter().map(|(token, _)| token).collect();
    assert_eq!(kinds, [Name, PlusPlus, Plus, Name, ShiftLeftEqual, Dot, Dot, Name, Ellipsis]);
}

#[test]
fn literals() {
    for number in ["0", "0x1Fu", "1.5e-3f", ".5", "0x1p+4"] {
        assert_eq!(tokens(number), [(Number, number)]);
    }
    for string in [r#""""#, r#"u8"é\"/*""#, "\"a\\\r\nb\""] {
        assert_eq!(tokens(string), [(StringLiteral, string)]);
    }
    assert_eq!(tokens(r"L'\''"), [(CharLiteral, r"L'\''")]);
}

#[test]
fn comments_do_not_nest() {
    assert_eq!(tokens("a /* /* **/ b \\\n // c\n*/"), [(Name, "a"), (Name, "b"), (Star, "*"), (Slash, "/")]);
}

#[test]
fn a_stray_quote_is_a_token() {
    assert_eq!(
        tokens("#error can't"),
        [(Hash, "#"), (Name, "error"), (Name, "can"), (Other, "'"), (Name, "t")]
    );
}

#[test]
fn the_program_prints_a_file() {
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("example.c");
    std::fs::write(&path, "return 0;").unwrap();
    let output = std::process::Command::new(env!("CARGO_BIN_EXE_c-lexer")).arg(&path).output().unwrap();
    assert_eq!(
        std::str::from_utf8(&output.stdout).unwrap(),
        "0..6\tReturn\t\"return\"\n7..8\tNumber\t\"0\"\n8..9\tSemicolon\t\";\"\n"
    );
    assert!(output.status.success());
}
