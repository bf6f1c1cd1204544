//! A loaded model.

use std::io;
use std::path::Path;

use crate::encoder::Encoder;
use crate::tokenizer::Tokenizer;
use crate::weights::Weights;
use crate::{Error, Pinned, Result, Spec};

/// Short texts go through together, up to about this many tokens: enough to pay for reading each weight from memory.
const TOKENS_AT_ONCE: usize = 256;

/// Which side of a search a text is on. The models in the catalog read both alike.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Question,
    Passage,
}

pub struct Model {
    spec: &'static Spec,
    tokenizer: Tokenizer,
    encoder: Encoder,
}

impl Model {
    /// Checks the model's files in `dir`, and reads them.
    pub fn load(spec: &'static Spec, dir: &Path) -> Result<Self> {
        let open = |file: &Pinned| file.open(dir).map_err(io::Error::other);
        let read = || -> io::Result<Self> {
            let (tokenizer, weights) = (open(&spec.tokenizer)?, open(&spec.weights)?);
            let (tokenizer, encoder) = std::thread::scope(|scope| {
                let tokenizer = scope.spawn(|| io::Result::Ok(Tokenizer::parse(&io::read_to_string(tokenizer)?)?));
                let encoder = Weights::new(weights).and_then(|weights| Encoder::new(spec, weights));
                (tokenizer.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)), encoder)
            });
            Ok(Self { spec, tokenizer: tokenizer?, encoder: encoder? })
        };
        read().map_err(|fault| spec.damaged(fault))
    }

    pub fn name(&self) -> &str {
        self.spec.name
    }

    /// Below this cosine, a passage has nothing to do with a question.
    pub fn related(&self) -> f32 {
        self.spec.related
    }

    /// From this cosine, a passage surely bears on a question.
    pub fn close(&self) -> f32 {
        self.spec.close
    }

    /// The tokens that the model reads of a text.
    pub fn tokens(&self, text: &str) -> Vec<u32> {
        self.tokenizer.encode(text, self.spec.most_tokens)
    }

    /// A unit vector for each text, which does not depend on the others. A long text is cut.
    ///
    /// Each call works on one thread of its own, so that a batch takes one core and a question never queues behind it.
    pub fn embed(&self, texts: &[&str], _: Role) -> Result<Vec<Vec<f32>>> {
        let thread = rayon::ThreadPoolBuilder::new().num_threads(1).build();
        thread.map_err(|error| Error::Io(error.to_string()))?.install(|| {
            let (mut vectors, mut group) = (Vec::with_capacity(texts.len()), Vec::new());
            for (index, text) in texts.iter().enumerate() {
                group.push(self.tokens(text));
                if index + 1 == texts.len() || group.iter().map(Vec::len).sum::<usize>() >= TOKENS_AT_ONCE {
                    vectors.extend(self.encoder.encode(&group).map_err(|error| self.spec.damaged(error))?);
                    group.clear();
                }
            }
            Ok(vectors)
        })
    }
}
