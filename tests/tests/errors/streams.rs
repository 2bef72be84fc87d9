lexgen::lexer! {
    struct Lexer<'input> -> &'input str;
    'a' => |lex| lex.text(),
}

fn main() {
    for _ in Lexer::from_reader(std::io::empty()) {}
}
