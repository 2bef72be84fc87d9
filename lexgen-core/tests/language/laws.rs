//! The algebraic laws hold, and every rewrite by them keeps the language.

use lexgen_core::language::{Reader, Syntax};

use crate::model::{Sample, assert_equal, rounds, samples, short_words, textbook};

/// Salomaa's axioms, their consequences, and the Boolean laws.
const LAWS: &str = "X+(Y+Z)=(X+Y)+Z X(YZ)=(XY)Z X+Y=Y+X X(Y+Z)=XY+XZ (X+Y)Z=XZ+YZ X+X=X εX=X Xε=X ∅X=∅ X∅=∅ X+∅=X
    X*=ε+X*X X*=(ε+X)* X**=X* X*X*=X* XX*=X*X (X+Y)*=(X*Y*)* (X+Y)*=(X*+Y*)* (X+Y)*=X*(YX*)* (X+Y)*=(X*Y)*X*
    X(YX)*=(XY)*X (XY)*=ε+X(YX)*Y X*Y=XX*Y+Y ~(X+Y)=~X&~Y ~(X&Y)=~X+~Y ~~X=X X&(Y+Z)=X&Y+X&Z X+X&Y=X X-Y=X&~Y";

/// The result and each step must be equalities.
fn check_simplification(sample: &Sample, regex: &str) {
    let language = sample.read(regex);
    let simplified = language.simplify().unwrap();
    assert_equal(&sample.read(simplified.regex()), &language, &format!("{regex} to {}", simplified.regex()));
    for step in simplified.steps().unwrap() {
        assert_equal(&sample.read(&step.before), &sample.read(&step.after), &format!("{step:?}"));
    }
}

#[test]
fn each_law_holds_and_simplifies_soundly() {
    let mut random = fastrand::Rng::with_seed(20);
    for law in LAWS.split_whitespace().cycle().take(87 * rounds()) {
        let mut operand = || {
            let size = random.usize(1..5);
            Sample::of_size(&mut random, Syntax::Textbook, size, false)
        };
        let operands = [("X", operand()), ("Y", operand()), ("Z", operand())];
        let fill =
            |text: String, (name, sample): &(&str, Sample)| text.replace(name, &format!("({})", sample.text));
        let instance = operands.iter().fold(law.to_owned(), fill);
        let (left, right) = instance.split_once('=').unwrap();
        assert_equal(&textbook(left), &textbook(right), &instance);
        [left, right].iter().for_each(|side| check_simplification(&operands[0].1, side));
    }
}

#[test]
fn simplifying_keeps_the_language() {
    for sample in samples(21, 120) {
        check_simplification(&sample, &sample.text);
        assert_eq!(short_words(&sample.read(sample.language().simplify().unwrap().regex())), sample.words);
    }
}

#[test]
fn familiar_regexes_get_their_familiar_forms() {
    let in_textbooks = "a+a=a a+∅=a ∅a=∅ εa=a ε+a*a=a* (ε+a)*=a* ∅*=ε a*a*=a* (a*)*=a* (a*+b*)*=(a+b)* (a*b*)*=(a+b)*
        (a*b)*a*=(a+b)* a*(ba*)*=(a+b)* ε+a(ba)*b=(ab)* ab+ac=a(b+c) ba+ca=(b+c)a a+a*=a* (a+aa)*=a* b+aa*b=a*b
        (a+b)*+abba=(a+b)* (a+b)*a*=(a+b)* a*&b*=ε";
    let in_programs = r"aa*=a+ a|b|c=[a-c] (a+)?=a* a{2}a{3,}=a{5,} (a{2}){3}=a{6} (a{5})*=(a{5})* a|aa+=a+ \d|5=\d
        foo|foobar=foo(bar)? [^\n]*.*=.* \*|\*=\* @@?=\@@?";
    for (syntax, cases) in [(Syntax::Textbook, in_textbooks), (Syntax::Regex, in_programs)] {
        for (regex, wanted) in cases.split_whitespace().filter_map(|case| case.split_once('=')) {
            assert_eq!(
                Reader::new(syntax).regex(regex).unwrap().simplify().unwrap().regex(),
                wanted,
                "{regex}"
            );
        }
    }
}
