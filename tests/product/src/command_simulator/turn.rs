//! One step being taken: picking what it acts on, and telling the model what its person meant.

use std::collections::BTreeSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;

use fastrand::Rng;
use serde_json::{Value, json};

use super::model::{Act, Audience, Moment, Reader, Roster, Written};
use super::plan::Step;
use super::stage::Stage;
use super::view::{Item, View, each};
use super::words::{TOPIC, Word, Words, words_in};
use super::{DeviceId, PERSONAL, Person, Space};

const WORDS_PER_STEP: usize = 10;

pub struct Turn<'a> {
    pub stage: &'a mut Stage,
    pub step: &'a Step,
    pub device: DeviceId,
    pub person: Person,
    pub space: Space,
    pub random: Rng,
    words_made: usize,
}

/// Where something new goes.
pub struct Destination {
    /// As a command takes it.
    pub parent: Option<String>,
    pub audience: Audience,
    pub is_open_folder: bool,
}

fn score(of: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    of.hash(&mut hasher);
    hasher.finish()
}

impl<'a> Turn<'a> {
    pub fn new(stage: &'a mut Stage, step: &'a Step) -> Self {
        let (device, person) = (step.device, stage.devices[step.device].person);
        Self { stage, step, device, person, space: step.space, random: Rng::with_seed(step.luck), words_made: 0 }
    }

    pub fn one_in(&mut self, count: u8) -> bool {
        self.random.u8(..count) == 0
    }

    pub fn any<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.random.usize(..options.len())]
    }

    pub fn call(&mut self, command: &str, args: Value) -> Option<Value> {
        self.stage.call(self.device, self.space, command, args)
    }

    pub fn read(&mut self, command: &str, args: Value) -> Option<Value> {
        self.stage.read(self.device, self.space, command, args)
    }

    pub fn view(&mut self) -> Rc<View> {
        self.stage.view(self.device, self.space)
    }

    pub fn audience(&mut self, item: Option<&Item>) -> Audience {
        self.stage.audience(self.device, self.space, item)
    }

    pub fn moment(&mut self) -> Moment {
        self.stage.moment(self.device, self.space)
    }

    pub fn roster(&mut self) -> &mut Roster {
        &mut self.stage.model.rosters[self.space]
    }

    pub fn title(&self, kind: &str) -> String {
        format!("{kind} {}", self.step.number)
    }

    /// A line of text with a new word in it.
    pub fn line(&mut self) -> String {
        self.words_made += 1;
        format!("{TOPIC} {}", Word(self.step.number * WORDS_PER_STEP + self.words_made))
    }

    /// Each item has a score that no other item changes, so dropping a step seldom changes what the others pick.
    pub fn favourite(&mut self, view: &View, among: &[Item], fits: impl Fn(&Item) -> bool) -> Option<Item> {
        let (taste, whim) = (self.step.taste, if self.one_in(3) { self.step.luck } else { self.step.taste });
        let rank = |item: &&Item| {
            let top = view.path(item).last().unwrap_or(item);
            let is_filed = top.kind == "folder" && !score((whim, 0)).is_multiple_of(3);
            (is_filed, score((taste, &top.title)), score((whim, &item.title)), item.words.clone(), item.id.clone())
        };
        among.iter().filter(|item| fits(item)).max_by_key(rank).cloned()
    }

    pub fn pick(&mut self, fits: impl Fn(&Item) -> bool) -> Option<Item> {
        let view = self.view();
        self.favourite(&view, &view.items, |item| !item.is_area && fits(item))
    }

    pub fn pick_writable(&mut self, kinds: &[&str]) -> Option<Item> {
        self.pick(|item| item.is_writable && (kinds.is_empty() || kinds.contains(&item.kind.as_str())))
    }

    /// The step's other person or the next after them who is, or is not, a member as this device sees it.
    pub fn pick_person(&mut self, is_member: bool) -> Option<Person> {
        let (members, count) = (self.read("member.list", json!({}))?, self.stage.accounts.len());
        let members: Vec<Person> = each(&members).filter_map(|it| self.stage.called(self.space, &it["name"])).collect();
        let mut people = (0..count).map(|offset| (self.step.other + offset) % count);
        people.find(|person| *person != self.person && members.contains(person) == is_member)
    }

    pub fn name(&self, person: Person) -> &'static str {
        self.stage.name(self.space, person)
    }

    pub fn destination(&mut self) -> Destination {
        let choice = self.random.u8(..8);
        if choice < 2 && self.space != PERSONAL {
            let audience = [Reader::Keeper(self.person)].into();
            return Destination { parent: Some("private".into()), audience, is_open_folder: false };
        }
        let folder = self.pick_writable(&["folder"]).filter(|_| choice != 2);
        Destination {
            audience: self.audience(folder.as_ref()),
            is_open_folder: self.space != PERSONAL && folder.as_ref().is_some_and(|folder| folder.is_open),
            parent: folder.map(|folder| folder.id),
        }
    }

    pub fn act(&mut self, words: Words, audience: Audience, chain: BTreeSet<String>, affects: BTreeSet<String>) {
        let at = self.moment();
        self.stage.model.acts.push(Act { at, words, audience, chain, affects });
    }

    /// Runs a command whose arguments may hold new words, which are meant for `audience`.
    pub fn write(&mut self, command: &'static str, args: Value, audience: &Audience) -> Option<Value> {
        let (before, words) = (self.view(), words_in(&args));
        let result = self.call(command, args)?;
        self.note_changes(&before, false);
        self.note_written(command, words, audience);
        Some(result)
    }

    /// The same, for a change to an item as a whole.
    pub fn edit(&mut self, command: &'static str, item: &Item, args: Value) -> Option<Value> {
        let audience = self.audience(Some(item));
        self.stage.model.handled.insert((self.person, item.id.clone()));
        self.write(command, args, &audience)
    }

    pub fn note_written(&mut self, command: &'static str, words: Words, audience: &Audience) {
        let view = self.view();
        for word in words {
            if self.stage.model.words.contains_key(&word) {
                continue;
            }
            let holders = view.items.iter().filter(|item| item.words.contains(&word));
            let item = holders.min_by_key(|item| item.source.is_some());
            let written = Written {
                writer: self.person,
                command,
                at: self.moment(),
                item: item.map(|item| item.id.clone()),
                is_in_file: false,
                is_private: self.space != PERSONAL && audience.contains(&Reader::Keeper(self.person)),
                was_moved: false,
                is_retired: false,
            };
            self.stage.model.words.insert(word, written);
            let chain = item.map(|item| view.chain(&item.id)).unwrap_or_default();
            self.act([word].into(), audience.clone(), chain, BTreeSet::new());
        }
    }

    /// A change to an item sends all its words on their way again, to meet any concurrent change of access. It gives
    /// them no reader itself, unless it `reveals`: brings them back into view on purpose.
    pub fn note_changes(&mut self, before: &View, reveals: bool) {
        let after = self.view();
        for item in &after.items {
            let old = before.find(&item.id).map(|old| &old.words);
            if old != Some(&item.words) {
                self.note_touched(&item.id);
            }
            let revealed = &item.words - old.unwrap_or(&Words::new());
            if reveals && !revealed.is_empty() {
                let audience = self.audience(Some(item));
                self.act(revealed, audience, after.chain(&item.id), BTreeSet::new());
            }
        }
    }

    pub fn note_touched(&mut self, id: &str) {
        let view = self.view();
        let shown = view.find(id).map(|item| item.words.clone()).unwrap_or_default();
        let words = &shown | &self.stage.model.standing_in(id);
        self.act(words, Audience::new(), view.chain(id), BTreeSet::new());
    }
}
