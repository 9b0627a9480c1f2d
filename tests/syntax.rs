//! Phrase-structure trees, by the built-in grammars and by written ones.

mod common;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use rhetor::eval::score_syntax;
use rhetor::{ErrorKind, Format, Method, Model, Options, Syntax};

fn pets() -> Model {
    Model::from_grammar(&std::fs::read_to_string(common::data("pets.pcfg")).unwrap()).unwrap()
}

fn brackets(syntax: &Syntax) -> String {
    syntax.write(Format::Ptb, None).unwrap()
}

fn read(source: &str) -> Syntax {
    common::record(source, Format::Ptb).syntax().unwrap()
}

#[test]
fn a_written_grammar_gives_its_likeliest_tree_and_a_flat_one_where_it_has_none() {
    let syntax =
        pets().syntax("Zoë leads a goat with the rope\n\nthe goat\nthe cat sleeps", &Options::new()).unwrap();
    assert_eq!(
        brackets(&syntax),
        "(S (NP (Name Zoë)) (VP (VP (V leads) (NP (Det a) (N goat))) (PP (P with) (NP (Det the) (N rope)))))\n\
         (FLAT (Det the) (N goat))\n(FLAT (Det the) cat (V sleeps))\n"
    );
    let factors = [0.14f32, 0.3, 0.5, 0.62, 0.55, 0.3, 0.41, 0.57, 0.55, 0.7, 0.33];
    common::assert_close(
        syntax.sentences().iter().map(|s| s.log_probability),
        &[factors.iter().product::<f32>().ln(), 0.0, 0.0],
    );
    assert_eq!(
        syntax.sentences().iter().map(|sentence| sentence.is_flat).collect::<Vec<_>>(),
        [false, true, true]
    );
}

#[test]
fn a_written_grammar_is_saved_and_has_one_method() {
    let model = Model::from_bytes(&pets().to_bytes()).unwrap();
    assert_eq!(
        brackets(&model.syntax("Zoë sleeps", &Options::new()).unwrap()),
        "(S (NP (Name Zoë)) (VP (V sleeps)))\n"
    );
    assert_eq!(
        model.syntax("", &Options::new().method(Method::Lexicalized)).unwrap_err().kind(),
        ErrorKind::Unsupported
    );
}

#[test]
fn unary_cycles_rules_that_never_apply_and_endless_lines_end() {
    let model =
        Model::from_grammar("S -> S [0.0] | A [1.0]\nA -> S [0.5] | A A [0.25] | 'a' [0.25]").unwrap();
    let syntax = model.syntax(format!("a a\n{}", "a ".repeat(5000)), &Options::new()).unwrap();
    assert!(brackets(&syntax).starts_with("(S (A (A a) (A a)))\n(FLAT (A a)"));
}

#[test]
fn brackets_are_scored_as_evalb_scores_them() {
    let gold = read("(ROOT (S (NP-SBJ (PRP We)) (VP (VBD gave) (PRT (RP up)) (NP (NP (NN hope)))) (. .)))");
    let predicted = read("(S (NP (PRP We)) (VP (VP (VBD gave) (ADVP (RB up))) (NP (NN hope) (. .))))");
    let report = score_syntax(&[(gold.clone(), predicted)]).unwrap();
    assert_eq!(
        ["precision", "recall", "tags"].map(|name| report.score(name).unwrap().round()),
        [83.0, 83.0, 80.0]
    );
    assert!(score_syntax(&[(gold, read("(S (N other))"))]).is_err());
}

#[test]
fn crossing_phrases_in_json_are_refused() {
    let record = r#"{"text": "a b c", "words": [{"start":0,"end":1}, {"start":2,"end":3}, {"start":4,"end":5}],
        "phrases": [{"first":0,"last":1,"label":"A"}, {"first":1,"last":2,"label":"B"}]}"#;
    assert!(
        common::record(record, Format::Json)
            .syntax()
            .unwrap_err()
            .to_string()
            .starts_with("phrases[1] is out of order")
    );
}

fn on_a_small_stack(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(128 << 10).spawn(work).unwrap().join().unwrap();
}

/// Writes `syntax` in each format, and reads it back.
fn assert_round_trips(syntax: &Syntax) {
    for (written, read) in
        [(Format::Ptb, Format::Ptb), (Format::Outline, Format::Ptb), (Format::Json, Format::Json)]
    {
        let again = common::record(&syntax.write(written, None).unwrap(), read).syntax().unwrap();
        assert!(again.phrases() == syntax.phrases(), "{written}");
    }
}

#[test]
fn the_deepest_brackets_are_read_and_written_on_a_small_stack() {
    let deep = format!("{}(N a){}\n", "(X ".repeat(100_000), ")".repeat(100_000));
    on_a_small_stack(move || {
        let syntax = read(&deep);
        assert!(brackets(&syntax) == deep);
        assert_round_trips(&syntax);
    });
}

#[test]
fn the_deepest_grammar_is_read_parsed_with_and_saved_on_a_small_stack() {
    let chain: String = (1..20_000).map(|at| format!("A{} -> A{at}\n", at - 1)).collect();
    on_a_small_stack(move || {
        let model = Model::from_grammar(&(chain + "A19999 -> 'a'")).unwrap();
        let syntax = Model::from_bytes(&model.to_bytes()).unwrap().syntax("a", &Options::new()).unwrap();
        assert_eq!(syntax.phrases().len(), 19_999);
        assert_round_trips(&syntax);
    });
}

#[test]
fn a_grammar_past_a_limit_is_refused_by_name() {
    for (grammar, want) in [
        (format!("S -> {}", "S ".repeat(20_002)), "20,000 symbols in a binarised grammar"),
        (format!("S -> 'a'{}", "|S".repeat(1_000_000)), "2,000,000 tokens in a grammar"),
    ] {
        let error = Model::from_grammar(&grammar).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit);
        assert_eq!(error.to_string(), format!("line 1: past the limit of {want}"));
    }
}

#[test]
fn a_word_that_a_symbol_lists_twice_has_its_better_probability() {
    let model = Model::from_grammar("S -> A [1.0]\nA -> 'a' [0.2] | 'a' [0.7] | 'a' [0.1]").unwrap();
    let syntax = model.syntax("a", &Options::new()).unwrap();
    common::assert_close(syntax.sentences().iter().map(|s| s.log_probability), &[0.7f32.ln()]);
}

#[test]
fn thousands_of_unary_rules_over_one_symbol_all_apply() {
    let fan: String = (0..19_000).map(|at| format!("A{at} -> X\n")).collect();
    let model = Model::from_grammar(&format!("S -> A18999\nX -> X X | 'a'\n{fan}")).unwrap();
    let syntax = model.syntax("a ".repeat(12), &Options::new()).unwrap();
    assert!(brackets(&syntax).starts_with("(S (A18999 (X (X"));
}

#[test]
fn no_word_is_lost_under_a_label_that_brackets_cannot_hold() {
    assert_eq!(brackets(&read("(S (-NONE- (-NONE- *) a) b)")), "(S (X a) b)\n");
    let record = r#"{"text": "a b c", "phrases": [{"first":0,"last":2,"label":""}],
        "words": [{"start":0,"end":1}, {"start":2,"end":3,"tag":" "}, {"start":4,"end":5,"tag":"-NONE-"}]}"#;
    assert_eq!(brackets(&common::record(record, Format::Json).syntax().unwrap()), "(X a (X b) (X c))\n");
}

proptest! {
    #![proptest_config(Config { cases: 2000, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Config::default() })]

    #[test]
    fn no_grammar_or_bracketing_panics(source in r#"(S|A| -> |'a'|"b"|\||\[0?\.5\]|\[|\\|%start|#|\n| |é|\(|\)|-NONE-){0,16}"#) {
        if let Ok(model) = Model::from_grammar(&source) {
            prop_assert_eq!(model.syntax("a b a", &Options::new()).unwrap().words().len(), 3);
        }
        if let Ok(syntax) = common::record(&source, Format::Ptb).syntax() {
            prop_assert_eq!(read(&brackets(&syntax)).text().to_owned(), syntax.text());
        }
    }
}

#[cfg(feature = "syntax")]
mod built_in {
    use rhetor::Units;

    use super::*;

    fn parse(text: &str, options: &Options) -> Syntax {
        Model::builtin("syntax").unwrap().syntax(text, options).unwrap()
    }

    #[test]
    fn both_grammars_parse_unknown_words_and_find_heads() {
        for method in [Method::Pcfg, Method::Lexicalized] {
            let syntax = parse("The florbs glimmered. We didn't.", &Options::new().method(method));
            assert!(
                brackets(&syntax).starts_with(
                    "(ROOT (S (NP (DT The) (NNS florbs)) (VP (VBD glimmered)) (. .)))\n(ROOT (S"
                )
            );
            assert_eq!(
                syntax.phrases()[..4].iter().map(|phrase| phrase.head).collect::<Vec<_>>(),
                [2, 2, 1, 2]
            );
            assert!(syntax.sentences().iter().all(|sentence| sentence.log_probability < -10.0));
        }
    }

    #[test]
    fn head_words_decide_where_a_preposition_attaches() {
        let syntax =
            parse("She put the book on the table. She read the history of the town.", &Options::new());
        let prepositions = syntax.phrases().iter().filter(|phrase| &*phrase.label == "PP");
        assert_eq!(
            prepositions.map(|phrase| &*syntax.phrases()[phrase.parent.unwrap()].label).collect::<Vec<_>>(),
            ["VP", "NP"]
        );
    }

    #[test]
    fn given_lines_keep_their_words() {
        let syntax = parse("We didn't. Go (now)\nYes", &Options::new().units(Units::Given));
        assert_eq!((syntax.sentences().len(), syntax.words().len()), (2, 5));
    }

    #[test]
    fn a_long_sentence_is_parsed_in_pieces_on_a_small_stack() {
        let work = || parse(&"we walked in the rain, and ".repeat(60), &Options::new());
        let syntax = std::thread::Builder::new().stack_size(128 << 10).spawn(work).unwrap().join().unwrap();
        assert!(
            syntax.sentences().len() == 1 && !syntax.sentences()[0].is_flat && syntax.words().len() == 420
        );
    }

    proptest! {
        #![proptest_config(Config { cases: 60, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..Config::default() })]

        #[test]
        fn any_text_keeps_its_words_and_round_trips(text in common::awkward_text()) {
            let syntax = parse(&text, &Options::new());
            let words: String = syntax.words().iter().map(|word| &text[word.start..word.end]).collect();
            prop_assert_eq!(words, text.split_whitespace().collect::<String>());
            let again = common::record(&syntax.write(Format::Json, None).unwrap(), Format::Json).syntax().unwrap();
            prop_assert_eq!((again.words(), again.phrases()), (syntax.words(), syntax.phrases()));
            prop_assert_eq!(read(&brackets(&syntax)).phrases().to_vec(), syntax.phrases());
        }
    }
}

#[test]
fn words_in_json_lose_the_blanks_at_their_ends() {
    let source = r#"{"text":"We left","words":[{"start":0,"end":3},{"start":3,"end":7}],"phrases":[{"first":0,"last":1,"label":"S"}]}"#;
    let syntax = common::record(source, rhetor::Format::Json).syntax().unwrap();
    assert_eq!(syntax.words().iter().map(|word| word.start..word.end).collect::<Vec<_>>(), [0..2, 3..7]);
}
