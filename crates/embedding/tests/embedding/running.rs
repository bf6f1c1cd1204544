//! The real models, which are downloaded once into the target directory.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use coterie_embedding::{DEFAULT, Error, Hub, Kept, Library, MODELS, Model, Role, Source, Spec};
use serde::Deserialize;

fn downloaded(spec: &Spec) -> PathBuf {
    let library = Library::at(Path::new(env!("CARGO_TARGET_TMPDIR")).join("models"));
    library.install(spec, &Source::Hub(Hub::from_environment()), &|_| true).unwrap();
    library.folder(spec)
}

fn load(spec: &'static Spec) -> Model {
    Model::load(spec, &downloaded(spec)).unwrap()
}

fn cosine(one: &[f32], other: &[f32]) -> f32 {
    one.iter().zip(other).map(|(one, other)| one * other).sum()
}

/// Written by `reference.py`.
#[derive(Deserialize)]
struct Case {
    text: String,
    times: usize,
    tokens: Vec<u32>,
    /// The first numbers of the vector.
    start: Vec<f32>,
}

#[test]
fn every_model_gives_the_tokens_and_vectors_of_sentence_transformers_alone_or_in_a_batch() {
    let reference: HashMap<String, Vec<Case>> = serde_json::from_str(include_str!("reference.json")).unwrap();
    for spec in &MODELS {
        let (model, cases) = (load(spec), &reference[spec.name]);
        let texts: Vec<String> = cases.iter().map(|case| case.text.repeat(case.times)).collect();
        let batch = model.embed(&texts.iter().map(String::as_str).collect::<Vec<_>>(), Role::Passage).unwrap();
        assert_eq!(batch.len(), cases.len());
        for ((case, text), vector) in cases.iter().zip(&texts).zip(batch) {
            assert_eq!(model.tokens(text), case.tokens, "{}: {:?}", spec.name, case.text);
            let is_near = vector.iter().zip(&case.start).all(|(ours, theirs)| (ours - theirs).abs() < 2e-5);
            assert!(is_near, "{}: {:?}", spec.name, case.text);
            assert!((cosine(&vector, &model.embed(&[text], Role::Question).unwrap()[0]) - 1.0).abs() < 1e-5);
        }
        assert_eq!(model.embed(&[], Role::Passage), Ok(Vec::new()));
    }
}

#[test]
fn the_thresholds_tell_an_answer_from_a_stranger() {
    let questions = ["Where will the party be held?", "Wo findet die Feier statt?"];
    for (spec, question) in MODELS.iter().zip(questions) {
        let model = load(spec);
        let texts = [question, "The party will take place at the old town hall.", "Rust has no garbage collector."];
        let vectors = model.embed(&texts, Role::Passage).unwrap();
        assert!(cosine(&vectors[0], &vectors[1]) >= model.close(), "{}", spec.name);
        assert!(cosine(&vectors[0], &vectors[2]) < model.related(), "{}", spec.name);
    }
}

#[test]
fn a_kept_model_follows_what_another_process_installs_damages_and_removes() {
    let dir = tempfile::tempdir().unwrap();
    let (library, kept, source) = (Library::at(dir.path()), Kept::default(), Source::Folder(downloaded(DEFAULT)));
    let weights = library.folder(DEFAULT).join("model.safetensors");
    let open = || File::options().write(true).open(&weights).unwrap();
    let active = || library.active(&kept);
    assert!(active().unwrap().is_none());

    let overwrite = || {
        let mut file = open();
        file.seek(SeekFrom::Start(5_000_000)).unwrap();
        file.write_all(b"rot").unwrap();
        file.set_modified(SystemTime::UNIX_EPOCH).unwrap();
    };
    let harms: [(&dyn Fn(), &str); 4] = [
        (&overwrite, "model.safetensors has changed"),
        (&|| open().set_len(1000).unwrap(), "model.safetensors has 1000 bytes"),
        (&|| fs::remove_dir_all(library.folder(DEFAULT)).unwrap(), "tokenizer.json is not there"),
        (&|| fs::write(dir.path().join("active"), b"\xff../").unwrap(), "not one that this version knows"),
    ];
    for (harm, why) in harms {
        library.install(DEFAULT, &source, &|_| true).unwrap();
        assert!(Arc::ptr_eq(&active().unwrap().unwrap(), &active().unwrap().unwrap()));
        harm();
        let message = active().err().unwrap().to_string();
        assert!(message.contains(why) && message.contains("coterie memory model install"), "{message}");
    }

    library.install(DEFAULT, &source, &|_| true).unwrap();
    let model = active().unwrap().unwrap();
    open().set_len(1000).unwrap();
    assert!(matches!(model.embed(&["cut from under it"], Role::Question), Err(Error::Damaged { .. })));
    library.remove(DEFAULT, &|_| true).unwrap();
    assert!(active().unwrap().is_none());
    assert_eq!(Arc::strong_count(&model), 1);
}
