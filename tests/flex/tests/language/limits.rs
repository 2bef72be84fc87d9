//! A spec past a limit is refused at its rule. Tests have a small stack, so these also show that it suffices.

use lexgen_core::Limit;

use crate::run::{compile, refusal};

/// The rule at fault is the second of three.
fn refuses(definitions: &str, rule: &str, limit: Limit) {
    let line = definitions.lines().count() + 3;
    let error = refusal(&format!("{definitions}%%\n[a-z]+\n{rule}\n.\n"));
    assert!(error.starts_with(&format!("{line}:")) && error.contains(limit.name()), "{error}");
}

fn chain(length: usize, body: impl Fn(usize) -> String) -> String {
    let links: String = (0..length).map(|index| format!("D{index} {}\n", body(index + 1))).collect();
    format!("{links}D{length} a\n")
}

#[test]
fn automata_are_bounded() {
    for rule in ["[01]*1[01]{24}", "{~}([01]*1[01]{30})", "x+/[01]{30}1[01]*"] {
        refuses("%option max-states=2000\n", rule, Limit::States);
    }
}

#[test]
fn repeats_are_bounded() {
    refuses("", "((a{1000}){1000}){1000}", Limit::Expansion);
    refuses("", "a{99999999999999999999999}", Limit::Repeat);
    refuses("D a{10001}\n", "{D}", Limit::Repeat);
}

#[test]
fn definitions_are_bounded() {
    let doubling = chain(60, |next| format!("{{D{next}}}{{D{next}}}"));
    refuses(&doubling, "{D0}", Limit::Expansion);
    refuses(&format!("%option lex-compat max-expansion=5000\n{doubling}"), "{D0}", Limit::Expansion);
    refuses(&chain(5000, |next| format!("{{D{next}}}")), "{D0}", Limit::Nesting);
    assert_eq!(
        refusal("A a{B}\nB b{A}\n%%\nx{A}\n"),
        "4:1 this pattern uses `A`, which is defined in terms of itself"
    );
}

#[test]
fn the_sum_of_all_rules_is_bounded() {
    let options = "%option unicode max-expansion=2000\n";
    refuses(options, &"\\w".repeat(1000), Limit::Expansion);
    refuses(options, &format!("[{}]", "\\w".repeat(1000)), Limit::Expansion);
    refuses(options, &format!("(?i:\"{}\")", "a".repeat(100_000)), Limit::Expansion);
    let modes: String = (0..1000).map(|mode| format!(" M{mode}")).collect();
    assert!(
        refusal(&format!("{options}%s{modes}\n%%\n{}", "a\n".repeat(1000)))
            .contains("too many rules in too many modes")
    );
}

#[test]
fn modes_and_rules_are_counted() {
    let modes: String = (0..40_000).map(|mode| format!(" M{mode}")).collect();
    assert!(refusal(&format!("%x{modes}\n%%\n")).ends_with("a lexer can have at most 30000 modes"));
    assert_eq!(
        refusal(&format!("%%\n{}", "a\n".repeat(40_000))),
        "30002:1 a lexer can have at most 30000 rules"
    );
}

#[test]
fn actions_and_levels_are_bounded() {
    assert!(refusal(&format!("%%\na {}\n", "f();".repeat(30_000))).starts_with("2:3 this action is longer"));
    assert!(
        refusal(&format!("%option allow={}\n%%\n", "overlap,".repeat(2000))).ends_with("at most 1000 levels")
    );
}

#[test]
fn nesting_is_bounded() {
    let ceiling = format!("%option max-nesting={}\n", Limit::Nesting.ceiling());
    for rule in
        ["(".repeat(200_000), format!("a{}", "*".repeat(200_000)), format!("{}a", "{~}".repeat(200_000))]
    {
        refuses(&ceiling, &rule, Limit::Nesting);
    }
    assert!(refusal(&format!("%%\na {}\n", "{".repeat(200_000))).contains("nest more than 256 deep"));
}

#[test]
fn nesting_up_to_the_ceiling_works() {
    let depth = Limit::Nesting.ceiling() - 1;
    let ceiling = format!("%option max-nesting={}\n", depth + 1);
    for (definitions, rule) in [
        (String::new(), format!("{}a{}", "(b|c?".repeat(depth), ")+".repeat(depth))),
        (String::new(), format!("{}a{}", "(".repeat(depth), "){&}(a+)".repeat(depth))),
        (String::new(), format!("{}a", "{~}".repeat(depth / 2 * 6))),
        (String::new(), format!("a{}", "+".repeat(3 * depth))),
        (chain(depth - 1, |next| format!("b|c?{{D{next}}}+")), "{D0}".to_owned()),
    ] {
        let lexer = compile(&format!("{ceiling}{definitions}%%\n{rule} T(1);\n")).unwrap();
        lexgen_core::check::findings(&lexer.spec, &lexer.automaton);
        assert_eq!(lexer.trace(b"a"), "1<a>");
    }
}
