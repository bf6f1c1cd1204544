//! Any bytes as a provider's stream. The first byte chooses the protocol and how the rest is split.
#![no_main]

use coterie_assistant::protocols::{Decoder, Dialect};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((choice, stream)) = bytes.split_first() else { return };
    let [whole, split] = [stream.len() + 1, *choice as usize / 5 + 1].map(|size| {
        let all = [Dialect::Chat, Dialect::Anthropic, Dialect::Gemini, Dialect::Responses, Dialect::Ollama];
        let mut decoder = Decoder::new(all[*choice as usize % 5]);
        let ended = stream.chunks(size).try_for_each(|chunk| decoder.feed(chunk)).and_then(|()| decoder.finish());
        (decoder.reply.text, ended)
    });
    assert_eq!(whole, split);
});
