//! Turning a text into tokens, as Hugging Face's `tokenizers` does with the catalog's `tokenizer.json` files.
//!
//! That library would bring dozens of crates for the two schemes that are needed. The tests compare with its output.

mod unigram;
mod wordpiece;

use serde::Deserialize;
use serde::de::Error as _;
use serde_json::value::RawValue;

use unigram::Unigram;
use wordpiece::WordPiece;

/// A text is cut here before it is read. Only one that is nearly all blanks has not filled the model by then.
const MOST_BYTES: usize = 1 << 15;

pub struct Tokenizer {
    /// Marks such as `[SEP]`, each of which is one token wherever it stands.
    marks: Vec<Mark>,
    ends: [u32; 2],
    scheme: Scheme,
}

enum Scheme {
    WordPiece(WordPiece),
    Unigram(Unigram),
}

#[derive(Deserialize)]
struct Mark {
    id: u32,
    content: String,
}

#[derive(Deserialize)]
struct File<'a> {
    added_tokens: Vec<Mark>,
    #[serde(borrow)]
    normalizer: &'a RawValue,
    #[serde(borrow)]
    model: Vocabulary<'a>,
}

#[derive(Deserialize)]
struct Vocabulary<'a> {
    r#type: &'a str,
    vocab: &'a RawValue,
}

impl Tokenizer {
    pub fn parse(json: &str) -> serde_json::Result<Self> {
        let File { added_tokens: marks, normalizer, model } = serde_json::from_str(json)?;
        let mark = |text: &str| {
            let mark = marks.iter().find(|mark| mark.content == text);
            mark.map(|mark| mark.id).ok_or_else(|| serde_json::Error::custom(format!("it has no token {text}")))
        };
        let (ends, scheme) = match model.r#type {
            "WordPiece" => {
                ([mark("[CLS]")?, mark("[SEP]")?], Scheme::WordPiece(WordPiece::parse(model.vocab, mark("[UNK]")?)?))
            }
            "Unigram" => {
                let unigram = Unigram::parse(model.vocab, normalizer, mark("<unk>")?)?;
                ([mark("<s>")?, mark("</s>")?], Scheme::Unigram(unigram))
            }
            other => return Err(serde_json::Error::custom(format!("its tokenizer is {other}"))),
        };
        Ok(Self { marks, ends, scheme })
    }

    pub fn encode(&self, text: &str, most: usize) -> Vec<u32> {
        let (mut rest, mut tokens) = (&text[..text.floor_char_boundary(MOST_BYTES)], vec![self.ends[0]]);
        while !rest.is_empty() && tokens.len() < most {
            let mark = self.marks.iter().filter_map(|mark| Some((rest.find(&mark.content)?, mark)));
            let mark = mark.min_by_key(|(at, _)| *at);
            let plain = &rest[..mark.map_or(rest.len(), |(at, _)| at)];
            match &self.scheme {
                Scheme::WordPiece(scheme) => scheme.encode(plain, &mut tokens, most),
                Scheme::Unigram(scheme) => scheme.encode(plain, &mut tokens, most),
            }
            tokens.extend(mark.map(|(_, mark)| mark.id));
            rest = &rest[plain.len() + mark.map_or(0, |(_, mark)| mark.content.len())..];
        }
        tokens.truncate(most - 1);
        tokens.push(self.ends[1]);
        tokens
    }
}
