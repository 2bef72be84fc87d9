//! Each operation agrees with brute force, and so does the regex that is written for its result.

use std::collections::BTreeMap;

use lexgen_core::language::{Reader, Syntax};

use crate::model::{
    LONGEST, WordSet, all_words, assert_equal, complement, concat, repeat, samples, short_words,
};

#[test]
fn operations_agree_with_brute_force() {
    for (x, y) in samples(10, 35).zip(samples(11, 35)) {
        let (left, right) = (x.language(), y.language());
        let results = [
            ("union", left.union(&right), &x.words | &y.words),
            ("concat", left.concat(&right), concat(&x.words, &y.words)),
            ("intersection", left.intersection(&right), &x.words & &y.words),
            ("difference", left.difference(&right), &x.words - &y.words),
            ("star", left.star(), repeat(&x.words, 0, LONGEST)),
            ("complement", left.complement(), complement(&x.words)),
            ("reverse", left.reverse(), x.words.iter().map(|word| word.chars().rev().collect()).collect()),
        ];
        for (name, result, wanted) in results {
            let context = format!("{name} of {} and {}", x.text, y.text);
            assert_eq!(short_words(&result), wanted, "{context}");
            match result.to_regex() {
                Ok(regex) => {
                    assert!(!regex.contains(['&', '~']), "{context}");
                    assert_equal(&x.read(&regex), &result, &context);
                }
                Err(_) => assert!(result.pumping_length().unwrap() > 30, "{context}"),
            }
        }
    }
}

#[test]
fn homomorphisms_and_their_inverses_agree_with_brute_force() {
    let mut random = fastrand::Rng::with_seed(12);
    for sample in samples(13, 100) {
        let mut pick = |first: usize| all_words("ab")[random.usize(first..7)].clone();
        let (images, erasing) =
            (BTreeMap::from([('a', pick(1))]), BTreeMap::from([('0', pick(0)), ('1', pick(0))]));
        let language = sample.language();

        let image = sample.words.iter().map(|word| word.replace('a', &images[&'a']));
        let wanted: WordSet = image.filter(|word| word.len() <= LONGEST).collect();
        assert_eq!(
            short_words(&language.homomorphism(&images).unwrap()),
            wanted,
            "{} by {images:?}",
            sample.text
        );

        let inverse = language.inverse_homomorphism(&erasing).unwrap();
        let found = short_words(&inverse);
        for word in all_words("01") {
            let image: String = word.chars().map(|letter| erasing[&letter].as_str()).collect();
            if image.len() <= LONGEST {
                assert_eq!(
                    found.contains(&word),
                    sample.words.contains(&image),
                    "{} by {erasing:?}",
                    sample.text
                );
            }
        }
        assert_eq!(inverse.homomorphism(&erasing).unwrap().word_outside(&language).unwrap(), None);
    }
}

#[test]
fn a_homomorphism_may_erase_and_merge_under_boolean_operators() {
    let reader = Reader::new(Syntax::Textbook);
    let image = |regex: &str, of_b: &str| {
        let images = BTreeMap::from([('b', of_b.to_owned())]);
        reader.regex(regex).unwrap().homomorphism(&images).unwrap().to_regex().unwrap()
    };
    assert_eq!(image("a&b", "a"), "∅");
    assert_eq!(image("(ab)*-ε", ""), "aa*");
}

#[test]
fn a_complement_keeps_its_own_alphabet() {
    let [not_a, b] = ["~a", "b"].map(|regex| Reader::new(Syntax::Textbook).regex(regex).unwrap());
    let words: Vec<_> = not_a.union(&b).words(2).unwrap().map(Result::unwrap).collect();
    assert_eq!(words, ["", "b", "aa"]);
}

#[test]
fn a_derivative_has_the_words_that_can_follow() {
    let mut random = fastrand::Rng::with_seed(14);
    for sample in samples(15, 120) {
        let word: String = (0..3).map(|_| random.char('a'..='b')).collect();
        for (length, step) in sample.language().derivatives(&word).unwrap().iter().enumerate() {
            let prefix = &word[..length];
            let wanted: WordSet =
                sample.words.iter().filter_map(|word| Some(word.strip_prefix(prefix)?.into())).collect();
            for language in [&step.language, &sample.read(&step.regex)] {
                let found: WordSet = language.words(LONGEST - length).unwrap().map(Result::unwrap).collect();
                assert_eq!(found, wanted, "{} by {prefix} is {}", sample.text, step.regex);
            }
            assert_eq!(step.nullable, sample.words.contains(prefix));
        }
    }
}

#[test]
fn long_chains_of_states_give_regexes_within_the_limits() {
    let regex = |text: &str| Reader::default().regex(text).unwrap();
    assert_eq!(regex("a{0,300}").intersection(&regex("a*")).to_regex().unwrap(), "a{0,300}");
    let others = regex(&"lexer".repeat(30)).complement();
    assert_equal(&regex(&others.to_regex().unwrap()), &others, "the complement of a long word");
}
