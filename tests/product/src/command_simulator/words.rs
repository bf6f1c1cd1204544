//! The word that each write carries.

use std::collections::BTreeSet;
use std::fmt;

/// Its number follows from its step's, so it stays the same while a plan shrinks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Word(pub usize);

pub type Words = BTreeSet<Word>;

/// Every word begins so, and no id or ordinary text does. A search for it finds them all.
pub const PREFIX: &str = "zq";
/// Stands beside the words in most texts, so that recall finds them.
pub const TOPIC: &str = "heron";

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{PREFIX}{}x", self.0)
    }
}

pub fn words_in(text: &impl ToString) -> Words {
    text.to_string().split(PREFIX).skip(1).filter_map(|rest| rest.split_once('x')?.0.parse().ok()).map(Word).collect()
}
