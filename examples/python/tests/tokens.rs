use python_lexer::{Lexer, Token};

/// Each token's text, or its kind where that says more.
fn show(source: &str) -> String {
    let items = Lexer::new(source).map(|item| match item {
        Ok((start, Token::Name | Token::Number | Token::String | Token::Op, end)) => {
            source[start..end].to_owned()
        }
        Ok((_, token, _)) => format!("{token:?}"),
        Err(error) => format!("<{}>", error.kind),
    });
    items.collect::<Vec<_>>().join(" ")
}

#[test]
fn blocks_open_and_close() {
    assert_eq!(
        show("if a:\n  if b:\n\tc\n        d\ne\n"),
        "if a : Newline Indent if b : Newline Indent c Newline d Newline Dedent Dedent e Newline EndMarker"
    );
}

#[test]
fn blank_lines_and_comments_have_no_indentation() {
    assert_eq!(
        show("a:\r\n  b\r\n\r\n# c\r\n     \r\n  d # e\r\n"),
        "a : Newline Indent b Newline Nl Comment Nl Nl d Comment Newline Dedent EndMarker"
    );
}

#[test]
fn brackets_and_backslashes_join_lines() {
    assert_eq!(show("f([1,\n    2]\n)\n"), "f ( [ 1 , Nl 2 ] Nl ) Newline EndMarker");
    assert_eq!(show("a + \\\n    b\n"), "a + b Newline EndMarker");
}

#[test]
fn the_last_line_needs_no_end() {
    assert_eq!(show(""), "EndMarker");
    assert_eq!(show("a:\n b"), "a : Newline Indent b Newline Dedent EndMarker");
    assert_eq!(show("a:\n b\n # c"), "a : Newline Indent b Newline Comment Nl Dedent EndMarker");
}

#[test]
fn numbers_strings_and_operators_are_whole() {
    let source = "0xFF 1_0.e-3j .5 π Rb'\\'' '' \"\"\"a\"\"b\n\"\"\" **= -> ... :=";
    assert_eq!(show(source), format!("{source} Newline EndMarker"));
    assert_eq!(show("1if''''a''''b'"), "1 if ''''a''' 'b' Newline EndMarker");
}

#[test]
fn mistakes_are_named() {
    assert_eq!(
        show("'a\nb $\n"),
        "<this string has no end> Newline b <no rule matches the input> Newline EndMarker"
    );
    assert_eq!(show("'''a\nb''"), "<this string has no end> Newline EndMarker");
    assert_eq!(show("(a\n"), "( a Nl <the file ends inside a statement>");
    assert_eq!(show("a \\\n"), "a <the file ends inside a statement>");
    assert_eq!(
        show("a\n    b\n  c\n"),
        "a Newline Indent b Newline Dedent <no outer block has this indentation> c Newline EndMarker"
    );
}
