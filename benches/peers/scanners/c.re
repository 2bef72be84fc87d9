// The rules of examples/c, for re2rust.

/*!include:re2c "settings.re" */

enum Token {
    Name, Number, CharLiteral, StringLiteral, Other, Auto, Break, Case, Char, Const, Continue, Default, Do,
    Double, Else, Enum, Extern, Float, For, Goto, If, Inline, Int, Long, Register, Restrict, Return, Short,
    Signed, Sizeof, Static, Struct, Switch, Typedef, Union, Unsigned, Void, Volatile, While, Alignas,
    Alignof, Atomic, Bool, Complex, Generic, Imaginary, Noreturn, StaticAssert, ThreadLocal, OpenBracket,
    CloseBracket, OpenParen, CloseParen, OpenBrace, CloseBrace, Dot, Arrow, PlusPlus, MinusMinus, And, Star,
    Plus, Minus, Tilde, Bang, Slash, Percent, ShiftLeft, ShiftRight, Less, Greater, LessEqual, GreaterEqual,
    EqualEqual, BangEqual, Caret, Or, AndAnd, OrOr, Question, Colon, Semicolon, Ellipsis, Equal, StarEqual,
    SlashEqual, PercentEqual, PlusEqual, MinusEqual, ShiftLeftEqual, ShiftRightEqual, AndEqual, CaretEqual,
    OrEqual, Comma, Hash, HashHash,
}

/// The next token and its start. `input[limit]` is a NUL, and `cursor` is not past it.
#[inline(always)]
fn next(input: &[u8], limit: usize, cursor: &mut usize) -> Option<(usize, Token)> {
    let mut marker: usize = 0;
    'token: loop {
        let start: usize = *cursor;
        /*!re2c
        [ \t\r\n\f\v]+    { continue 'token; }
        "\\""\r"?"\n"     { continue 'token; }
        "//"[^\n]*        { continue 'token; }
        "/*"([^*]|"*"+[^*/])*"*"+"/" { continue 'token; }
        "auto"            { return Some((start, Token::Auto)); }
        "break"           { return Some((start, Token::Break)); }
        "case"            { return Some((start, Token::Case)); }
        "char"            { return Some((start, Token::Char)); }
        "const"           { return Some((start, Token::Const)); }
        "continue"        { return Some((start, Token::Continue)); }
        "default"         { return Some((start, Token::Default)); }
        "do"              { return Some((start, Token::Do)); }
        "double"          { return Some((start, Token::Double)); }
        "else"            { return Some((start, Token::Else)); }
        "enum"            { return Some((start, Token::Enum)); }
        "extern"          { return Some((start, Token::Extern)); }
        "float"           { return Some((start, Token::Float)); }
        "for"             { return Some((start, Token::For)); }
        "goto"            { return Some((start, Token::Goto)); }
        "if"              { return Some((start, Token::If)); }
        "inline"          { return Some((start, Token::Inline)); }
        "int"             { return Some((start, Token::Int)); }
        "long"            { return Some((start, Token::Long)); }
        "register"        { return Some((start, Token::Register)); }
        "restrict"        { return Some((start, Token::Restrict)); }
        "return"          { return Some((start, Token::Return)); }
        "short"           { return Some((start, Token::Short)); }
        "signed"          { return Some((start, Token::Signed)); }
        "sizeof"          { return Some((start, Token::Sizeof)); }
        "static"          { return Some((start, Token::Static)); }
        "struct"          { return Some((start, Token::Struct)); }
        "switch"          { return Some((start, Token::Switch)); }
        "typedef"         { return Some((start, Token::Typedef)); }
        "union"           { return Some((start, Token::Union)); }
        "unsigned"        { return Some((start, Token::Unsigned)); }
        "void"            { return Some((start, Token::Void)); }
        "volatile"        { return Some((start, Token::Volatile)); }
        "while"           { return Some((start, Token::While)); }
        "_Alignas"        { return Some((start, Token::Alignas)); }
        "_Alignof"        { return Some((start, Token::Alignof)); }
        "_Atomic"         { return Some((start, Token::Atomic)); }
        "_Bool"           { return Some((start, Token::Bool)); }
        "_Complex"        { return Some((start, Token::Complex)); }
        "_Generic"        { return Some((start, Token::Generic)); }
        "_Imaginary"      { return Some((start, Token::Imaginary)); }
        "_Noreturn"       { return Some((start, Token::Noreturn)); }
        "_Static_assert"  { return Some((start, Token::StaticAssert)); }
        "_Thread_local"   { return Some((start, Token::ThreadLocal)); }
        [A-Za-z_][A-Za-z0-9_]* { return Some((start, Token::Name)); }
        "."?[0-9]([A-Za-z0-9_.]|[eEpP][+-])* { return Some((start, Token::Number)); }
        [LuU]?[']([^'\\\n]|"\\"("\r\n"|[\x00-\xFF]))+['] { return Some((start, Token::CharLiteral)); }
        ("u8"|[LuU])?["]([^"\\\n]|"\\"("\r\n"|[\x00-\xFF]))*["] { return Some((start, Token::StringLiteral)); }
        "["               { return Some((start, Token::OpenBracket)); }
        "]"               { return Some((start, Token::CloseBracket)); }
        "("               { return Some((start, Token::OpenParen)); }
        ")"               { return Some((start, Token::CloseParen)); }
        "{"               { return Some((start, Token::OpenBrace)); }
        "}"               { return Some((start, Token::CloseBrace)); }
        "."               { return Some((start, Token::Dot)); }
        "->"              { return Some((start, Token::Arrow)); }
        "++"              { return Some((start, Token::PlusPlus)); }
        "--"              { return Some((start, Token::MinusMinus)); }
        "&"               { return Some((start, Token::And)); }
        "*"               { return Some((start, Token::Star)); }
        "+"               { return Some((start, Token::Plus)); }
        "-"               { return Some((start, Token::Minus)); }
        "~"               { return Some((start, Token::Tilde)); }
        "!"               { return Some((start, Token::Bang)); }
        "/"               { return Some((start, Token::Slash)); }
        "%"               { return Some((start, Token::Percent)); }
        "<<"              { return Some((start, Token::ShiftLeft)); }
        ">>"              { return Some((start, Token::ShiftRight)); }
        "<"               { return Some((start, Token::Less)); }
        ">"               { return Some((start, Token::Greater)); }
        "<="              { return Some((start, Token::LessEqual)); }
        ">="              { return Some((start, Token::GreaterEqual)); }
        "=="              { return Some((start, Token::EqualEqual)); }
        "!="              { return Some((start, Token::BangEqual)); }
        "^"               { return Some((start, Token::Caret)); }
        "|"               { return Some((start, Token::Or)); }
        "&&"              { return Some((start, Token::AndAnd)); }
        "||"              { return Some((start, Token::OrOr)); }
        "?"               { return Some((start, Token::Question)); }
        ":"               { return Some((start, Token::Colon)); }
        ";"               { return Some((start, Token::Semicolon)); }
        "..."             { return Some((start, Token::Ellipsis)); }
        "="               { return Some((start, Token::Equal)); }
        "*="              { return Some((start, Token::StarEqual)); }
        "/="              { return Some((start, Token::SlashEqual)); }
        "%="              { return Some((start, Token::PercentEqual)); }
        "+="              { return Some((start, Token::PlusEqual)); }
        "-="              { return Some((start, Token::MinusEqual)); }
        "<<="             { return Some((start, Token::ShiftLeftEqual)); }
        ">>="             { return Some((start, Token::ShiftRightEqual)); }
        "&="              { return Some((start, Token::AndEqual)); }
        "^="              { return Some((start, Token::CaretEqual)); }
        "|="              { return Some((start, Token::OrEqual)); }
        ","               { return Some((start, Token::Comma)); }
        "#"               { return Some((start, Token::Hash)); }
        "##"              { return Some((start, Token::HashHash)); }
        [\x00-\xFF][\x80-\xBF]* { return Some((start, Token::Other)); }
        $                 { return None; }
        */
    }
}
