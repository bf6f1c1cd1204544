//! Who was meant to read each word, and who has to keep it. It knows words, items and people, and no scope or key.
//!
//! Each command that puts words somewhere, or changes who reaches them, is an [`Act`]. A word's readers are those of the
//! acts that had it in view, and of any change of access made concurrently with one of those. Nobody un-reads, so the
//! set only grows. Two acts count as concurrent unless one device made both, or everyone synced in between.

use std::collections::{BTreeMap, BTreeSet};

use super::words::{Word, Words};
use super::{DeviceId, Person, Space};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reader {
    Person(Person),
    /// It is in this person's private area or personal workspace.
    Keeper(Person),
    /// Whoever is ever an admin there reads all that was ever restricted.
    Admins,
    /// Whoever is ever let in there reads all that was ever open.
    Members,
}

pub type Audience = BTreeSet<Reader>;

#[derive(Clone, Copy)]
pub struct Moment {
    pub device: DeviceId,
    pub space: Space,
    pub time: usize,
    /// The device has all that anyone did here before this time. It is 0 after the device started afresh.
    pub knows_until: usize,
}

impl Moment {
    fn follows(&self, earlier: &Self) -> bool {
        let is_own = self.device == earlier.device && self.knows_until > 0;
        earlier.time < self.knows_until || (is_own && earlier.time <= self.time)
    }
}

pub struct Act {
    pub at: Moment,
    pub words: Words,
    pub audience: Audience,
    /// The item that the words are in, and the folders and sources that it goes with.
    pub chain: BTreeSet<String>,
    /// The items whose readers it changes.
    pub affects: BTreeSet<String>,
}

pub struct Written {
    pub writer: Person,
    pub command: &'static str,
    pub at: Moment,
    pub item: Option<String>,
    /// It is in a file's bytes, which have to survive too.
    pub is_in_file: bool,
    /// It went to the writer's private area, and no one has moved it since.
    pub is_private: bool,
    /// Someone who could see it has moved it, or changed who reads it.
    pub was_moved: bool,
    /// Someone who could see it has replaced or deleted it.
    pub is_retired: bool,
}

/// What people meant to do to one shared workspace's membership.
#[derive(Default)]
pub struct Roster {
    pub let_in: BTreeSet<Person>,
    pub admins: BTreeSet<Person>,
    /// Once for each time that they joined.
    pub entries: Vec<Person>,
    /// Removals by the founder, and departures. No other member can overrule those.
    pub exits: Vec<(Person, Moment)>,
    /// Everyone who left or whom anyone removed.
    pub departed: BTreeSet<Person>,
    /// The devices that have offered the workspace to someone.
    pub offered_by: BTreeSet<DeviceId>,
    pub is_deleted: bool,
    /// What had reached the admin who removed its writer. It was delivered, so it goes if the workspace is deleted.
    pub delivered: BTreeSet<Word>,
    /// Everyone who was ever put in the group, and all that it was ever granted.
    pub in_group: BTreeSet<Person>,
    pub granted_to_group: BTreeSet<String>,
    pub grants: Vec<(String, Person)>,
}

impl Roster {
    fn was_known_to_be_out(&self, person: Person, at: &Moment) -> bool {
        let is_for_good = self.offered_by.is_empty() && self.entries.iter().filter(|it| **it == person).count() == 1;
        is_for_good && self.exits.iter().any(|(who, exit)| *who == person && at.follows(exit))
    }
}

#[derive(Default)]
pub struct Model {
    pub words: BTreeMap<Word, Written>,
    pub acts: Vec<Act>,
    pub rosters: [Roster; 3],
    /// The items that each person has changed or moved as a whole, and so may have a whole copy of.
    pub handled: BTreeSet<(Person, String)>,
    /// The words that each person has copied to another workspace, or restored from a backup.
    pub copied: BTreeSet<(Person, Word)>,
    /// Conversations whose owner was told that replies may quote what is attached.
    pub warned: BTreeSet<String>,
    /// The items that were in a trash that someone emptied.
    pub erased: BTreeSet<String>,
}

impl Model {
    pub fn retire(&mut self, words: &Words) {
        self.words.iter_mut().filter(|(word, _)| words.contains(word)).for_each(|(_, it)| it.is_retired = true);
    }

    pub fn note_moved(&mut self, words: &Words) {
        for (_, written) in self.words.iter_mut().filter(|(word, _)| words.contains(word)) {
            (written.is_private, written.was_moved) = (false, true);
        }
    }

    /// The words that were written to this item and that no one has deleted, whether or not they are in view.
    pub fn standing_in(&self, item: &str) -> Words {
        let standing = self.words.iter().filter(|(_, it)| !it.is_retired && it.item.as_deref() == Some(item));
        standing.map(|(word, _)| *word).collect()
    }

    /// The acts that may have given the word a reader.
    fn acts_on(&self, word: Word) -> Vec<&Act> {
        let (mut found, mut others): (Vec<&Act>, Vec<&Act>) = self.acts.iter().partition(|it| it.words.contains(&word));
        let mut next = 0;
        while let Some(act) = found.get(next).copied() {
            found.extend(others.extract_if(.., |other| {
                let is_concurrent = !act.at.follows(&other.at) && !other.at.follows(&act.at);
                is_concurrent && !other.affects.is_disjoint(&act.chain)
            }));
            next += 1;
        }
        found
    }

    pub fn may_read(&self, person: Person, word: Word) -> bool {
        let covers = |act: &&Act| {
            let roster = &self.rosters[act.at.space];
            act.audience.iter().any(|reader| match reader {
                Reader::Person(who) | Reader::Keeper(who) => *who == person,
                _ if roster.was_known_to_be_out(person, &act.at) => false,
                Reader::Admins => roster.admins.contains(&person),
                Reader::Members => roster.let_in.contains(&person),
            })
        };
        self.words.get(&word).is_some_and(|it| it.writer == person) || self.acts_on(word).iter().any(covers)
    }

    /// Those in whose personal workspace the word counts as kept.
    pub fn keepers(&self, word: Word) -> BTreeSet<Person> {
        let readers = self.acts_on(word).into_iter().flat_map(|act| &act.audience);
        let keepers = readers.filter_map(|reader| if let Reader::Keeper(who) = reader { Some(*who) } else { None });
        let copiers = self.copied.iter().filter(|(_, copied)| *copied == word).map(|(who, _)| *who);
        keepers.chain(copiers).chain([self.words[&word].writer]).collect()
    }

    /// Whether the word may be in this person's personal workspace. Adding to a conversation takes no one else's
    /// messages there. The work of someone who has gone is saved by whoever stays.
    pub fn may_keep(&self, person: Person, word: Word) -> bool {
        let Some(written) = self.words.get(&word).filter(|it| it.command == "message.add") else { return true };
        let mut items = self.acts_on(word).into_iter().flat_map(|act| &act.chain);
        self.keepers(word).contains(&person)
            || self.rosters[written.at.space].departed.contains(&written.writer)
            || items.any(|item| self.handled.contains(&(person, item.clone())))
    }

    /// Its writer put it where the whole workspace reads, and no one who saw it has moved it since.
    pub fn is_meant_to_be_open(&self, word: Word) -> bool {
        let is_open = |act: &Act| act.words.contains(&word) && act.audience.contains(&Reader::Members);
        !self.words[&word].was_moved && self.acts.iter().any(is_open)
    }

    pub fn was_ever_in(&self, space: Space, word: Word) -> bool {
        self.acts.iter().any(|act| act.at.space == space && act.words.contains(&word))
    }
}
