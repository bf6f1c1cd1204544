//! The most indiscreet model there can be: it repeats every word that it is sent.

use std::sync::LazyLock;

use serde_json::json;

use super::words::{TOPIC, words_in};
use crate::models::{Answer, Models};

static SERVER: LazyLock<Models> = LazyLock::new(|| Models::start(answer));

fn answer(request: &str) -> Answer {
    let words: Vec<String> = words_in(&request).iter().map(ToString::to_string).collect();
    let quoted = format!("{TOPIC}\n{}", words.join("\n"));
    Answer::Says(match () {
        () if request.contains("Extract the lasting facts") => {
            json!([{"fact": quoted, "entities": ["Heron"]}]).to_string()
        }
        () if request.contains("Rate how much") => json!({"rating": 90, "message": quoted}).to_string(),
        () => quoted,
    })
}

pub fn url() -> &'static str {
    &SERVER.url
}

/// The server would otherwise keep those of thousands of seeds.
pub fn forget_requests() {
    SERVER.take();
}
