use std::collections::HashMap;

use lexgen_core::graph::{Graph, Stage};
use lexgen_tests::model::{Action, Context, Model, What};
use lexgen_tests::{random, reference};
use regex_automata::meta::Regex;

use crate::{compile, inputs, lexer};

fn graph(text: &str, stage: Stage, mode: Option<usize>) -> Graph {
    let (spec, automaton) = compile(text, &[]);
    Graph::of_lexer(&spec, &automaton, stage, mode)
}

/// Each statement of the DOT text that has a label: what comes before it, and the label.
fn labels(graph: &Graph) -> Vec<(String, String)> {
    let statement = |line: &str| {
        let (subject, rest) = line.trim().split_once(" [label=\"")?;
        let label = rest[..rest.rfind('"')?].split("\\\\").map(|part| part.replace("\\\"", "\""));
        Some((subject.to_owned(), label.collect::<Vec<_>>().join("\\").replace("&amp;", "&")))
    };
    graph.to_dot().lines().filter_map(statement).collect()
}

#[test]
fn edges_read_whole_characters() {
    let text = lexer(r#""if" => T, r"\p{XID_Start}\p{XID_Continue}*" => U"#);
    let edges: Vec<_> = labels(&graph(&text, Stage::Minimal, None))
        .into_iter()
        .filter(|label| label.0.contains("->"))
        .collect();
    let names: Vec<_> = edges.iter().map(|edge| edge.1.as_str()).collect();
    let rest = r"\p{XID_Continue}";
    assert_eq!(names, [r"[\p{XID_Start}--i]", "i", rest, r"[\p{XID_Continue}--f]", "f", rest]);
    assert_eq!(graph(&text, Stage::Nfa, None).states(), 8);
}

#[test]
fn one_mode_or_all() {
    let text = "%x A B\n%%\n^a ;\n<A>bc ;\n";
    let starts = |mode| {
        let starts = labels(&graph(text, Stage::Minimal, mode))
            .into_iter()
            .filter(|label| label.0.starts_with("start"));
        starts.map(|start| start.1).collect::<Vec<_>>()
    };
    assert_eq!(starts(None), ["INITIAL", "INITIAL ^", "A", "B"]);
    assert_eq!(starts(Some(1)), ["A"]);
    assert_eq!(graph(text, Stage::Minimal, Some(1)).states(), 3);
}

#[test]
fn the_subset_construction_shows_the_losers_too() {
    let dot = graph("%%\na ;\n[ab] ;\n", Stage::Dfa, None).to_dot();
    assert!(dot.contains(r#"[label="1\nrule 1: a\n(rule 2: [ab])""#), "{dot}");
}

#[test]
fn a_pattern_stays_text() {
    let graph = graph("%%\n\"<b>&lt;\\N\\\"]`#;\u{1b}\" ;\n", Stage::Minimal, None);
    assert!(graph.to_dot().contains(r#"rule 1: \"<b>&amp;lt;\\N\\\"]`#;\\x1b\"""#), "{}", graph.to_dot());
    for line in graph.to_mermaid().lines().skip(1) {
        let [_, label, _] = line.split('"').collect::<Vec<_>>()[..] else { panic!("{line}") };
        let is_plain = |character: char| character.is_alphanumeric() || " #;".contains(character);
        assert!(label.replace("<br>", "").chars().all(is_plain), "{line}");
    }
}

/// Follows the picture by its labels, read as the regex crate reads them.
#[test]
fn the_picture_accepts_what_the_lexer_does() {
    let mut classes: HashMap<String, Regex> = HashMap::new();
    let mut accepted = 0;
    for seed in 0..30 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let mut model = Model { modes: 1, has_end_rule: false, ..random::model(rng) };
        for rule in &mut model.rules {
            (rule.mode, rule.at_line_start, rule.context, rule.action) =
                (0, false, Context::None, Action::Token);
        }
        let labels =
            labels(&graph(&model.spec(), if seed % 2 == 0 { Stage::Dfa } else { Stage::Minimal }, None));
        let mut reads = |label: &str, unit: char| match label {
            "any" => true,
            _ if label.chars().count() == 1 => label.starts_with(unit),
            _ => classes
                .entry(label.to_owned())
                .or_insert_with(|| Regex::new(label).unwrap())
                .is_match(&unit.to_string()),
        };
        for input in inputs(rng, model.is_text).iter().skip(1) {
            let state = input.iter().try_fold("s0", |state, &unit| {
                let edges = labels.iter().filter_map(|(edge, label)| Some((edge.split_once(" -> ")?, label)));
                edges
                    .filter(|((source, _), _)| *source == state)
                    .find(|(_, label)| reads(label, unit))
                    .map(|edge| edge.0.1)
            });
            let label = labels.iter().find(|label| Some(label.0.as_str()) == state);
            let drawn = label
                .and_then(|label| label.1.split_once("\\nrule ")?.1.split(':').next()?.parse::<usize>().ok());
            let winner = match reference::run(&model, input).remove(0).what {
                What::Token { rule, text } if text == model.encode(input) => Some(rule + 1),
                _ => None,
            };
            assert_eq!(drawn, winner, "{input:?}\n{}", model.spec());
            accepted += usize::from(winner.is_some());
        }
    }
    assert!(accepted > 300);
}
