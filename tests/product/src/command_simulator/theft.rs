//! A stolen seed, and the replacing of its account. The thief keeps the phrase, and every file that a folder ever held.

use std::collections::BTreeMap;

use serde_json::json;

use super::folders::Flow;
use super::stage::Stage;
use super::view::{each, text};
use super::{DeviceId, Kind, NAMES, PERSONAL, Person, SHARED, SPACE_NAMES, Space};

pub struct Theft {
    pub person: Person,
    pub phrase: String,
    /// The device that replaced the account, and when.
    device: DeviceId,
    time: usize,
    /// For each workspace, when everyone had heard that it had moved.
    shut_out_at: BTreeMap<Space, usize>,
}

impl Stage {
    pub fn replace_account(&mut self, device: DeviceId) -> Option<()> {
        let person = self.devices[device].person;
        let old = self.read(device, PERSONAL, "account.recovery_phrase", json!({}))?;
        // A person replaces the account that they have now.
        self.accounts[person].phrase.as_deref().filter(|phrase| old["phrase"] == *phrase)?;
        let replaced = self.call(device, PERSONAL, "account.replace", json!({"again": true}))?;
        self.time += 1;
        let (phrase, time) = (text(&old["phrase"]), self.time);
        self.thefts.push(Theft { person, phrase, device, time, shut_out_at: BTreeMap::new() });
        self.accounts[person].phrase = Some(text(&replaced["phrase"]));
        self.accounts[person].backups.clear();
        self.devices[device].is_quiet = [false; 3];
        [0, 1, PERSONAL].into_iter().for_each(|space| self.use_own_folder(device, space));
        Some(())
    }

    /// Other devices are given the new phrase, and admins approve the codes that people tell them. True if any was.
    pub fn go_on_with_replacements(&mut self) -> bool {
        let mut any = false;
        for device in (0..self.devices.len()).filter(|_| !self.thefts.is_empty()).collect::<Vec<_>>() {
            let Some(own) = self.read(device, PERSONAL, "account.recovery_phrase", json!({})) else { continue };
            let phrase = json!(self.accounts[self.devices[device].person].phrase);
            if own["phrase"] != phrase
                && self.call(device, PERSONAL, "account.follow", json!({"phrase": phrase})).is_some()
            {
                (self.devices[device].is_quiet, any) = ([false; 3], true);
            }
            let standing = self.read(device, PERSONAL, "account.replacement", json!({})).unwrap_or_default();
            for waiting in each(&standing["workspaces"]).filter(|it| it["waiting_for"] == "approval") {
                let Some(space) = SHARED.into_iter().find(|space| waiting["name"] == SPACE_NAMES[*space]) else {
                    continue;
                };
                any |=
                    (0..self.devices.len()).any(|admin| self.approve(admin, space, &waiting["safety_code"]).is_some());
            }
        }
        any
    }

    fn approve(&mut self, admin: DeviceId, space: Space, code: &serde_json::Value) -> Option<()> {
        let requests = self.read(admin, space, "request.list", json!({}))?;
        let id = &each(&requests).find(|request| request["safety_code"] == *code)?["id"];
        self.call(admin, space, "request.approve", json!({"id": id, "safety_code": code}))?;
        self.carry(admin, space, Flow::All);
        Some(())
    }

    /// Call it when everyone has synced.
    pub fn note_thieves_shut_out(&mut self) {
        for at in 0..self.thefts.len() {
            let standing =
                self.read(self.thefts[at].device, PERSONAL, "account.replacement", json!({})).unwrap_or_default();
            for done in
                each(&standing["workspaces"]).filter(|it| it["status"] == "done" && !it["safety_code"].is_null())
            {
                for space in SHARED.into_iter().filter(|space| done["name"] == SPACE_NAMES[*space]) {
                    self.thefts[at].shut_out_at.entry(space).or_insert(self.time);
                }
            }
        }
    }

    pub fn check_thefts(&mut self) {
        for at in 0..self.thefts.len() {
            let Theft { person, phrase, device, time, shut_out_at } = &self.thefts[at];
            let mut leaked = Vec::new();
            for (space, since) in shut_out_at.iter().chain([(&PERSONAL, time)]) {
                let is_new =
                    |at: &super::model::Moment| at.time > *since && (*space != PERSONAL || at.device == *device);
                let words = self.opened_by(*space, *person, &[vec![phrase.clone()]]).pop().unwrap_or_default();
                leaked.extend(
                    words.into_iter().filter(|word| self.model.words.get(word).is_some_and(|it| is_new(&it.at))),
                );
            }
            let what = format!("opens with the seed that was stolen from {}", NAMES[*person]);
            leaked.into_iter().for_each(|word| self.fault(Kind::Leaked, Some(word), what.clone()));
        }
    }
}
