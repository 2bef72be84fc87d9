// The rules of src/lexers/templates.rs. In logos a mode is an enum, and the caller morphs the lexer.

#[derive(Logos)]
#[logos(skip r"[ \t\r\n]+")]
enum Code {
    #[token("\"")] Quote,
    #[token("{")] Open,
    #[token("}")] Close,
    #[regex("[A-Za-z0-9_]+")] Word,
    #[regex(r"(?s:.)", priority = 0)] Other,
}

#[derive(Logos)]
enum Text {
    #[token("\"")] Quote,
    #[token("{")] Open,
    #[regex(r#"([^"\\{]|\\.)+"#)] Characters,
}

/// The code of a string's `{…}` runs in `Code`, as does the top level; the stack says what a `}` returns to.
pub const SUM: consumer::Entrant = consumer::entrant!(consumer::Sum, |text, consumer| {
    use consumer::TemplateToken as Token;
    let mut returns_to_text: Vec<bool> = Vec::new();
    let mut code = logos::Lexer::<Code>::new(text);
    while let Some(item) = code.next() {
        let span = code.span();
        let (token, enters_text): (Token, bool) = match item {
            Ok(Code::Quote) => (Token::Quote, true),
            Ok(Code::Open) => {
                returns_to_text.push(false);
                (Token::Open, false)
            }
            Ok(Code::Close) => (Token::Close, returns_to_text.pop() == Some(true)),
            Ok(Code::Word) => (Token::Word, false),
            Ok(Code::Other) | Err(()) => (Token::Other, false),
        };
        consumer.token(span.start, token, span.end);
        if !enters_text {
            continue;
        }
        let mut string = code.morph::<Text>();
        while let Some(item) = string.next() {
            let span = string.span();
            match item {
                Ok(Text::Characters) => consumer.token(span.start, Token::Characters, span.end),
                Ok(Text::Quote) => {
                    consumer.token(span.start, Token::Quote, span.end);
                    break;
                }
                Ok(Text::Open) => {
                    returns_to_text.push(true);
                    consumer.token(span.start, Token::Open, span.end);
                    break;
                }
                Err(()) => consumer.error(span.start, span.end),
            }
        }
        code = string.morph();
    }
});
