//! Transition tables: what is printed, what is read, and the way back to a regex.

use lexgen_core::graph::Stage;
use lexgen_core::language::{Language, Reader, Syntax};
use lexgen_core::{Diagnostic, SourceFile};

use crate::model::{all_words, assert_equal, reader, samples, short_words, textbook};

fn read(reader: &Reader, table: &str) -> Result<Language, Diagnostic> {
    reader.table(&SourceFile::new("table", table.as_bytes()).unwrap())
}

#[test]
fn a_regex_keeps_its_language_through_each_table_and_back() {
    for sample in samples(30, 50) {
        let language = sample.language();
        let [nfa, dfa, minimal] = language.tables().unwrap();
        assert_eq!(minimal.states(), language.table(Stage::Minimal).unwrap().states());
        for table in [nfa, dfa.completed(), minimal] {
            let text = table.to_text().unwrap();
            let again = read(&reader(sample.syntax), &text).unwrap();
            assert_eq!(short_words(&again), sample.words, "{text}");
            assert_eq!(short_words(&again.reverse()), short_words(&language.reverse()), "{text}");
            assert_equal(&sample.read(&again.to_regex().unwrap()), &language, &text);
            for word in all_words("ab").iter().step_by(4) {
                assert_eq!(table.trace(word).last().unwrap().accepts, sample.words.contains(word), "{text}");
            }
        }
    }
}

#[test]
fn a_subset_is_where_the_nfa_can_be() {
    for sample in samples(31, 40) {
        let [nfa, dfa, _] = sample.language().tables().unwrap();
        let text = dfa.to_text().unwrap();
        for (set, state) in nfa.trace("abbab").zip(dfa.trace("abbab")) {
            let row =
                |name: &String| text.lines().find(|row| row[4..].starts_with(&format!("{name} "))).unwrap();
            let shown = state.states.first().map_or("{}", |name| row(name).rsplit(' ').next().unwrap());
            assert_eq!(shown, format!("{{{}}}", set.states.join(",")), "{text}");
        }
    }
}

#[test]
fn any_character_survives_a_table_and_a_regex() {
    let signs = (' '..='~')
        .filter(|sign| !sign.is_alphanumeric())
        .chain("\0\t\n\r\x1b\u{a0}\u{202e}eεϵλ∅Σδ│→·".chars());
    let escaped = |sign: char| format!(r"\u{{{:x}}}", u32::from(sign));
    let classes =
        [r"\w+[^ ]", r"[^a]*\p{Greek}", r"[\s\S]", r"[ -/]+[\]\[#]", r"[&~\-^]\d"].map(str::to_owned);
    for regex in signs.map(escaped).map(|sign| format!("{sign}({sign}|x)*")).chain(classes) {
        let language = Reader::default().regex(&regex).unwrap();
        let table = language.table(Stage::Minimal).unwrap().to_text().unwrap();
        for reader in [Syntax::Boolean, Syntax::Textbook].map(Reader::new) {
            let written = read(&reader, &table).unwrap().to_regex().unwrap();
            assert!(!(table.replace('\n', "") + &written).contains(char::is_control), "{written:?}");
            assert_equal(&reader.regex(&written).unwrap(), &language, &written);
        }
    }
}

#[test]
fn tables_are_read_as_people_type_them() {
    let tables = [
        "a b\n->p {p,q} p\n*q - -",
        "δ | a | b\n--+--+---\n→ p | {p, q} | {p}\n* q | ∅ | {}\n",
        "| State | a | b |\n|---|---|---|\n| > p | p, q | p |\n|q*|-|-|\n",
        "# ends in a\n\n\ta\tb\teps\n->s\t-\t-\tp  # start\np\tp,q\tp\t-\n*q\t-\t-\t-\n",
        "a b\n->{p} {p,q} {p}\n*{p, q} {p,q} {p}",
        "```text\n[ab] a\n->p p q\n->r - q\n*q - -\n```",
    ];
    for table in tables {
        assert_equal(&read(&Reader::default(), table).unwrap(), &textbook("(a+b)*a"), table);
    }
}

#[test]
fn a_bad_table_is_refused_at_its_fault() {
    let cases = [
        ("# nothing", "", "the table is empty"),
        ("a b", "a b", "the table has no states"),
        ("a\np p", "p", "no state is the start"),
        ("a\n->p x", "x", "state `x` has no row"),
        ("a b\n->p p", "p", "state `p` needs one cell for each column: 2, not 1"),
        ("a\n->p p\n*p p", "p", "state `p` has two rows"),
        ("a a\n->p p p", "a", "there are two columns `a`"),
        ("a,b\n->p p", "a,b", "the column `a,b` is not a letter, a class or `ε`"),
        ("c\n->p p", "c", "`c` is not in the alphabet {a, b}"),
        ("a\n-> *", "-> *", "this row names no state"),
    ];
    for (table, place, message) in cases {
        let error = read(&reader(Syntax::Regex), table).unwrap_err();
        assert_eq!((&table[error.span.range()], error.message.as_str()), (place, message));
    }
}

#[test]
fn elimination_finds_the_regexes_that_a_course_would() {
    for regex in
        ["(a+b)*abb", "(aa+bb+(ab+ba)(aa+bb)*(ab+ba))*", "(a+b(ab*a)*b)*", "(a+b)*a(a+b)(a+b)", "∅", "ε"]
    {
        let table = textbook(regex).table(Stage::Minimal).unwrap().to_text().unwrap();
        let found = read(&Reader::new(Syntax::Textbook), &table).unwrap().to_regex().unwrap();
        assert!(found.len() <= regex.len(), "{found} for {regex}");
    }
}
