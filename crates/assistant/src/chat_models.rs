//! Telling from their names which of a provider's models are for chat, and which to offer first. OpenAI's list, and
//! many that imitate it, say nothing else about them.

use std::cmp::Reverse;

const NOT_FOR_CHAT: [&str; 20] = [
    "whisper",
    "tts",
    "dall",
    "embed",
    "embedding",
    "embeddings",
    "moderation",
    "babbage",
    "davinci",
    "realtime",
    "audio",
    "transcribe",
    "image",
    "imagen",
    "sora",
    "veo",
    "rerank",
    "reranker",
    "bge",
    "minilm",
];
/// Each maker's model for everyday use is the newest whose name has one of these.
const EVERYDAY: [&str; 3] = ["sonnet", "gpt", "flash"];
const SPECIAL: [&str; 13] = [
    "mini", "nano", "lite", "pro", "codex", "search", "research", "preview", "exp", "oss", "live", "latest", "thinking",
];

fn words(model: &str) -> Vec<String> {
    let name = model.rsplit('/').next().unwrap_or(model).to_lowercase();
    name.split(|it: char| !it.is_alphanumeric()).map(String::from).collect()
}

fn has_any(words: &[String], wanted: &[&str]) -> bool {
    words.iter().any(|word| wanted.contains(&word.as_str()))
}

/// The numbers in a name, up to any date.
fn version(words: &[String]) -> Vec<u32> {
    let numbers = words.iter().map(|word| word.trim_end_matches(char::is_alphabetic));
    let numbers = numbers.filter(|word| word.starts_with(|it: char| it.is_ascii_digit()));
    // Azure writes 3.5 as 35.
    numbers.take_while(|word| word.len() == 1).filter_map(|word| word.parse().ok()).collect()
}

/// Those that can chat, with the likeliest choice first. Names that say nothing keep their order.
pub fn for_chat<'a>(models: impl IntoIterator<Item = &'a String>) -> Vec<String> {
    let mut all: Vec<_> = models.into_iter().map(|model| (words(model), model)).collect();
    all.retain(|(words, model)| !has_any(words, &NOT_FOR_CHAT) && !model.contains("turbo-instruct"));
    all.sort_by_cached_key(|(words, model)| {
        let is_special = has_any(words, &SPECIAL) || model.starts_with("ft:");
        let family = EVERYDAY.iter().position(|family| has_any(words, &[family]));
        family.map_or((2, 0, Reverse(Vec::new()), 0), |family| {
            (u8::from(is_special), family, Reverse(version(words)), words.len())
        })
    });
    all.into_iter().map(|(_, model)| model.clone()).collect()
}

#[cfg(test)]
mod tests {
    fn offered(listed: &str) -> Vec<String> {
        super::for_chat(&listed.split(' ').map(String::from).collect::<Vec<_>>())
    }

    #[test]
    fn what_cannot_chat_is_left_out_and_the_everyday_model_comes_first() {
        let listed = "babbage-002 dall-e-3 gpt-3.5-turbo-instruct gpt-4o gpt-4o-2024-08-06 gpt-4o-mini gpt-4o-mini-tts gpt-5 gpt-image-1 o3 omni-moderation-latest text-embedding-3-small tts-1 whisper-1";
        assert_eq!(offered(listed), ["gpt-5", "gpt-4o", "gpt-4o-2024-08-06", "gpt-4o-mini", "o3"]);
        assert_eq!(offered("llama3.2:latest nomic-embed-text:latest qwen3:8b"), ["llama3.2:latest", "qwen3:8b"]);
        for (listed, first) in [
            (
                "claude-3-7-sonnet-20250219 claude-opus-4-1 claude-sonnet-4-20250514 claude-sonnet-4-5-20250929",
                "claude-sonnet-4-5-20250929",
            ),
            (
                "gemini-2.0-flash gemini-2.5-flash gemini-2.5-flash-lite gemini-2.5-pro gemma-3-27b-it",
                "gemini-2.5-flash",
            ),
            ("gpt-35-turbo gpt-4.1 gpt-5-codex", "gpt-4.1"),
        ] {
            assert_eq!(offered(listed)[0], first);
        }
    }
}
