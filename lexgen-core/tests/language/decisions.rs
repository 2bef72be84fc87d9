//! Each answer agrees with brute force, and each witness shows what it claims.

use lexgen_core::language::{Language, Reader, Size, Syntax};

use crate::model::{LONGEST, WordSet, all_words, samples};

fn regex(text: &str) -> Language {
    Reader::default().regex(text).unwrap()
}

/// Brute force finds the witness if it is short, and else none.
#[track_caller]
fn assert_is_first(witness: Option<&str>, words: &WordSet, context: &str) {
    let first = words.iter().min_by_key(|word| word.len()).map(String::as_str);
    assert_eq!(witness.filter(|word| word.len() <= LONGEST), first, "{context}");
}

#[test]
fn the_listed_pairs_are_equivalent_or_not() {
    let rows: Vec<_> =
        include_str!("equivalences.tsv").lines().filter(|line| !line.starts_with('#')).collect();
    assert_eq!(rows.len(), 31);
    for row in rows {
        let [left, right, equivalent, witness] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let [left, right] = [left, right].map(|text| Reader::new(Syntax::Textbook).regex(text).unwrap());
        let found = left.distinguish(&right).unwrap().map(|found| found.word);
        assert_eq!(found, (equivalent == "no").then(|| witness.replace('ε', "")), "{row}");
    }
}

#[test]
fn members_lists_and_counts_agree_with_brute_force() {
    for sample in samples(1, 120) {
        let (language, text) = (sample.language(), &sample.text);
        let wanted: Vec<_> = all_words("ab").into_iter().filter(|word| sample.words.contains(word)).collect();
        assert_eq!(
            language.words(LONGEST).unwrap().map(Result::unwrap).collect::<Vec<_>>(),
            wanted,
            "{text}"
        );
        for (length, count) in language.count_words(LONGEST).unwrap().iter().enumerate() {
            assert_eq!(
                count.to_string(),
                wanted.iter().filter(|word| word.len() == length).count().to_string()
            );
        }
        for word in all_words("ab").iter().step_by(5) {
            assert_eq!(language.contains(word).unwrap(), sample.words.contains(word), "{text} on {word}");
        }
        assert_is_first(language.shortest_word().unwrap().as_deref(), &sample.words, text);
    }
}

#[test]
fn witnesses_of_difference_are_shortest_and_true() {
    for (x, y) in samples(2, 120).zip(samples(3, 120)) {
        let (left, right, context) = (x.language(), y.language(), format!("{} and {}", x.text, y.text));
        let sides = |word: &str| (left.contains(word).unwrap(), right.contains(word).unwrap());
        let found = left.distinguish(&right).unwrap();
        assert_is_first(found.as_ref().map(|found| found.word.as_str()), &(&x.words ^ &y.words), &context);
        assert!(
            found.is_none_or(|found| sides(&found.word) == (found.in_first, !found.in_first)),
            "{context}"
        );
        let outside = left.word_outside(&right).unwrap();
        assert_is_first(outside.as_deref(), &(&x.words - &y.words), &context);
        assert!(outside.is_none_or(|word| sides(&word) == (true, false)), "{context}");
    }
}

#[test]
fn a_finite_language_is_counted_and_an_infinite_one_pumps() {
    for sample in samples(4, 150) {
        let (language, text) = (sample.language(), &sample.text);
        let length = language.pumping_length().unwrap();
        let pumps = |word: &String| language.pump(word).unwrap().is_some();
        match language.size().unwrap() {
            Size::Finite { words, longest, .. } => {
                let all: Vec<_> = language.words(usize::MAX).unwrap().map(Result::unwrap).collect();
                assert_eq!(words.unwrap().to_u128(), Some(all.len() as u128), "{text}");
                assert_eq!(longest, all.last().map(String::len), "{text}");
                assert!(longest < Some(length), "{text}");
            }
            Size::Infinite(split) => {
                assert!(
                    !split.y.is_empty()
                        && (0..4).all(|times| language.contains(&split.pumped(times)).unwrap())
                );
                let shorter = |word: &&String| word.len() < split.pumped(1).len();
                assert!(!sample.words.iter().filter(shorter).any(pumps), "{text}: {split:?}");
            }
        }
        for word in sample.words.iter().filter(|word| word.len() >= length).take(3) {
            let split = language.pump(word).unwrap().unwrap();
            assert!(
                split.pumped(1) == *word && !split.y.is_empty() && split.x.len() + split.y.len() <= length
            );
            assert!(
                [0, 2, 3].iter().all(|&times| language.contains(&split.pumped(times)).unwrap()),
                "{text}"
            );
        }
    }
}

#[test]
fn witnesses_are_shortest_in_characters_and_then_printable() {
    let cases = [
        ("[^a]", "b"),
        (r"abc|語語", "語語"),
        (r"\x01|ab", "\x01"),
        (r"a\x00|é!", "é!"),
        (r"\x00a|~~", "~~"),
        (r"\s", " "),
        (r"[^\x00-\x7f]", "¡"),
        (r"[\x00-\x1f]", "\t"),
        (r"[\u{d7ff}-\u{e000}&&[^\u{d7ff}]]", "\u{e000}"),
    ];
    for (text, witness) in cases {
        assert_eq!(regex(text).shortest_word().unwrap().unwrap(), witness, "{text}");
    }
    assert_eq!(regex(".").words(1).unwrap().next().unwrap().unwrap(), "!");
}

#[test]
fn counts_are_exact_past_any_integer_type() {
    let counts = regex("[0-9]*").count_words(50).unwrap();
    assert_eq!(counts[50].to_string(), format!("1{}", "0".repeat(50)));
    assert_eq!((counts[50].to_u128(), counts[20].to_u128()), (None, Some(10_u128.pow(20))));
    assert_eq!(regex("(?s).").count_words(1).unwrap()[1].to_string(), "1112064");
}

#[test]
fn more_letters_than_bytes_are_told_apart() {
    let doubled: Vec<String> = ('一'..).take(600).map(|letter| format!("{letter}{letter}")).collect();
    let (all, fewer) = (regex(&doubled.join("|")), regex(&doubled[..599].join("|")));
    assert_eq!(all.pumping_length().unwrap(), 602);
    assert_eq!(all.distinguish(&fewer).unwrap().unwrap().word, doubled[599]);
    assert_eq!(all.words(2).unwrap().map(Result::unwrap).collect::<Vec<_>>(), doubled);
}
