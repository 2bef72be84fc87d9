/* Counts the lines, words and bytes of standard input, as `wc` does.

       lexgen wc.l -o wc.rs && rustc -O wc.rs && ./wc < wc.l
*/

%option main data="Counts"

%{
#[derive(Default)]
struct Counts {
    lines: u64,
    words: u64,
}
%}

%%

[^[:space:]]+       { yyextra.words += 1; }
\n                  { yyextra.lines += 1; }
[[:space:]]{-}[\n]
<<EOF>>             { println!("{} {} {}", yyextra.lines, yyextra.words, lex.span().end); }
