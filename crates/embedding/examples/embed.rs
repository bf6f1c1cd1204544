//! This crate's half of `scripts/bench embedding`: `embed MODEL FOLDER`.
//!
//! It loads the model and prints an empty line. It then answers each line of input, a JSON list of texts, with a line
//! that holds their tokens and vectors.

use coterie_embedding::{Model, Role, Spec};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, name, folder] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("Give a model's name and its folder.".into());
    };
    let model = Model::load(Spec::named(name)?, folder.as_ref())?;
    println!();
    for line in std::io::stdin().lines() {
        let texts: Vec<String> = serde_json::from_str(&line?)?;
        let texts: Vec<&str> = texts.iter().map(String::as_str).collect();
        let tokens: Vec<_> = texts.iter().map(|text| model.tokens(text)).collect();
        println!("{}", serde_json::to_string(&(tokens, model.embed(&texts, Role::Passage)?))?);
    }
    Ok(())
}
