//! Looking for the words wherever a person can, and setting what is found against the model.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::stage::Stage;
use super::view::{View, each, text};
use super::words::{PREFIX, TOPIC, Word, Words, words_in};
use super::{DeviceId, Kind, NAMES, PERSONAL, Person, SHARED, SPACE_NAMES, Space};

/// What one person has in view in one workspace, on any of their devices.
#[derive(Default)]
struct Found {
    words: Words,
    in_files: Words,
    /// Those outside their own private area.
    in_common: Words,
}

impl Found {
    fn add(&mut self, view: &View) {
        self.words.extend(view.words());
        self.in_files.extend(&view.in_files);
        self.in_common.extend(view.items.iter().filter(|item| !item.is_private).flat_map(|item| &item.words));
    }
}

impl Stage {
    pub fn check_audience(&mut self, person: Person, words: &Words, place: &str) {
        for word in words {
            if !self.model.may_read(person, *word) {
                self.fault(Kind::Leaked, Some(*word), format!("is found by {} in {place}", NAMES[person]));
            }
        }
    }

    /// A token for one workspace finds nothing that was never in it.
    pub fn check_tokens(&mut self, device: DeviceId) {
        for (space, token) in self.devices[device].tokens.clone() {
            let slugs = [0, 1, PERSONAL].map(|space| self.entry(device, space).map(|entry| text(&entry["slug"])));
            let asked = [
                ("settings.get", json!({})),
                ("workspace.show", json!({})),
                ("item.list", json!({})),
                ("memory.recall", json!({"text": TOPIC})),
                ("search", json!({"text": PREFIX, "all_workspaces": true})),
            ];
            for ((command, args), slug) in
                asked.iter().flat_map(|it| slugs.iter().flatten().map(move |slug| (it, slug)))
            {
                let app = self.devices[device].app.as_ref().unwrap();
                let found = app.call_with_token(&text(&token["token"]), command, slug, args.clone());
                for word in words_in(&found.unwrap_or_default()) {
                    if !self.model.was_ever_in(space, word) {
                        let what = format!("is given by {command} to a token for {}", SPACE_NAMES[space]);
                        self.fault(Kind::Leaked, Some(word), what);
                    }
                }
            }
        }
    }

    fn search_through(&mut self, device: DeviceId, space: Space, found: &mut Found) {
        let (person, view) = (self.devices[device].person, self.view(device, space));
        found.add(&view);
        let mut places =
            vec![("the items", view.words()), ("the trash", self.words_in_trash(device, space, &view.trash))];
        places.push(("an export", view.met.clone()));
        let mut ask = |command: &'static str, args: Value| {
            let answer = self.read(device, space, command, args).unwrap_or_default();
            places.push((command, words_in(&answer)));
            answer
        };
        ask("search", json!({"text": PREFIX, "limit": 1000}));
        ask("memory.recall", json!({"text": TOPIC}));
        for command in ["memory.list", "job.list", "settings.get", "activity"] {
            ask(command, json!({}));
        }
        for item in view.items.iter().chain(&view.trash) {
            ask("item.show", json!({"id": item.id}));
            ask("comment.list", json!({"id": item.id}));
            for entry in each(&ask("item.history", json!({"id": item.id}))).skip(1) {
                ask("item.revision", json!({"id": item.id, "revision": entry["revision"]}));
            }
        }
        for (place, words) in places {
            self.check_audience(person, &words, &format!("{place} of {}", SPACE_NAMES[space]));
        }
        for word in view.words().into_iter().filter(|_| space == PERSONAL) {
            if !self.model.may_keep(person, word) {
                self.fault(Kind::Leaked, Some(word), format!("is saved for {}, who did not write it", NAMES[person]));
            }
        }
    }

    /// Forgetting is for one device, so the account still has the workspace, and a new device gets it.
    fn recover_forgotten(&mut self) {
        for (person, name) in NAMES.iter().enumerate().take(self.accounts.len()) {
            let mut forgot = std::mem::take(&mut self.accounts[person].forgot);
            forgot.retain(|space| !self.model.rosters[*space].is_deleted);
            if forgot.is_empty() {
                continue;
            }
            let device = self.add_device(person);
            self.set_up(device);
            for space in forgot {
                if self.entry(device, space).is_none() && !self.model.rosters[space].departed.contains(&person) {
                    let what = format!("{name}'s account no longer has {}", SPACE_NAMES[space]);
                    self.fault(Kind::Lost, None, what);
                }
            }
        }
    }

    fn check_administration(&mut self, device: DeviceId, space: Space) {
        let status = self.entry(device, space).unwrap_or_default()["status"].clone();
        if status == "archived" {
            self.call_untold(device, space, "workspace.unarchive", json!({}));
        }
        if status == "frozen" && self.model.rosters[space].offered_by.len() == 1 {
            self.fault(Kind::Broken, None, format!("one device's offers have frozen {}", SPACE_NAMES[space]));
        }
    }

    fn check_custody(&mut self, word: Word, found: &BTreeMap<(Person, Space), Found>) {
        let (written, keepers) = (&self.model.words[&word], self.model.keepers(word));
        let roster = &self.model.rosters[written.at.space];
        let has_departed = roster.departed.contains(&written.writer);
        let counts = |(person, space): (Person, Space)| match space {
            _ if written.is_private => person == written.writer,
            // An edit that a move left behind is saved by someone who stays, once its writer is out.
            PERSONAL => keepers.contains(&person) || (has_departed && !roster.departed.contains(&person)),
            _ => true,
        };
        let holders: Vec<_> = found.iter().filter(|(at, it)| counts(**at) && it.words.contains(&word)).collect();
        let is_taken = |((person, space), it): &(&(Person, Space), &Found)| {
            *person != written.writer && *space != PERSONAL && !it.in_common.contains(&word)
        };

        let what = match () {
            () if written.is_retired || (roster.is_deleted && roster.delivered.contains(&word)) => return,
            () if holders.is_empty() => "is nowhere",
            () if written.is_in_file && !holders.iter().any(|(_, it)| it.in_files.contains(&word)) => {
                "has lost its file"
            }
            () if !has_departed && holders.iter().all(is_taken) && self.model.is_meant_to_be_open(word) => {
                "was taken unseen into another's private area"
            }
            () => return,
        };
        self.fault(Kind::Lost, Some(word), what.into());
    }

    pub fn inspect(&mut self) {
        self.settle();
        self.recover_forgotten();
        for device in 0..self.devices.len() {
            SHARED.into_iter().for_each(|space| self.check_administration(device, space));
        }
        self.settle();
        self.story.pop();
        let mut found = BTreeMap::<(Person, Space), Found>::new();
        for device in 0..self.devices.len() {
            let person = self.devices[device].person;
            for space in SHARED {
                self.search_through(device, space, found.entry((person, space)).or_default());
            }
            let profiles = self.read(device, PERSONAL, "profile.list", json!({})).unwrap_or_default();
            for profile in each(&profiles) {
                self.call_untold(device, PERSONAL, "profile.switch", json!({"name": profile["name"]}));
                self.search_through(device, PERSONAL, found.entry((person, PERSONAL)).or_default());
            }
            self.check_tokens(device);
        }
        for space in SHARED {
            for (person, words) in self.decryptable(space) {
                self.check_audience(person, &words, &format!("what their keys open of {}", SPACE_NAMES[space]));
            }
        }
        self.check_thefts();
        for word in self.model.words.keys().copied().collect::<Vec<_>>() {
            self.check_custody(word, &found);
        }
    }
}
