//! Written grammars, and parsing with them.

use rhetor::{Model, Options, Units};
use rhetor_fuzz::{jobs, writers};

pub fn read(source: &str) {
    let Ok(model) = Model::from_grammar(source) else { return };
    // Its own quoted words make the sentences that it is likeliest to cover.
    let words: Vec<&str> = source.split(['\'', '"']).skip(1).step_by(2).take(8).collect();
    let runs = (1..=words.len()).flat_map(|length| words.windows(length).take(2));
    let text = runs.map(|run| run.join(" ") + "\n").collect::<String>() + "Zoë leads a goat with the rope";
    for options in [Options::new(), Options::new().units(Units::Given)] {
        writers::syntax(&model.syntax(&text, &options).unwrap());
    }
    jobs::save_and_open(&model);
}
