//! Getting changes, and accounts, from one device to another.

use serde_json::{Value, json};

use super::folders::Flow;
use super::model::Reader;
use super::stage::Stage;
use super::view::each;
use super::{DeviceId, Kind, NAMES, PERSONAL, SHARED, SPACE_NAMES, Space};

const MOST_ROUNDS: usize = 12;

impl Stage {
    /// Lets the folder's program work for a while, both ways.
    pub fn carry(&mut self, device: DeviceId, space: Space, mut flow: Flow) {
        let it = &mut self.devices[device];
        let cloud = self.clouds.entry((space, if space == PERSONAL { it.person } else { 0 })).or_default();
        it.copies[space].upload(cloud, &mut flow);
        it.is_quiet[space] &= !it.copies[space].download(cloud, &mut flow);
    }

    /// The argument that names this device's copy of the folder, once all has arrived in it.
    pub fn full_folder(&mut self, device: DeviceId, space: Space) -> Value {
        self.devices[device].copies[space].set_away(false);
        self.carry(device, space, Flow::All);
        json!({"folder": self.devices[device].copies[space].path})
    }

    pub fn sync(&mut self, device: DeviceId, space: Space, is_told: bool) -> Option<Value> {
        let unsealed = std::mem::take(&mut self.devices[device].unsealed);
        let report = match is_told {
            true => self.call(device, space, "sync.now", json!({})),
            false => self.call_untold(device, space, "sync.now", json!({})).0,
        };
        self.devices[device].is_quiet[space] = true;
        for (act, folder) in unsealed.into_iter().filter(|_| report.is_some()) {
            self.follow_narrowed_folder(device, space, act, &folder);
        }
        if space == PERSONAL {
            SHARED.into_iter().for_each(|space| self.use_own_folder(device, space));
        }
        report
    }

    /// What was put in an open folder is no longer meant for everyone, if the device learns of a restriction in time.
    fn follow_narrowed_folder(&mut self, device: DeviceId, space: Space, act: usize, folder: &str) {
        if self.model.acts[act].at.space != space {
            return;
        }
        let view = self.view(device, space);
        let was_trashed = view.trash.iter().any(|item| item.id == folder) || self.model.erased.contains(folder);
        if view.is_listed && !was_trashed && view.find(folder).is_none_or(|folder| !folder.is_open) {
            let act = &mut self.model.acts[act];
            let grants = self.model.rosters[space].grants.iter().filter(|(item, _)| act.chain.contains(item));
            act.audience = grants.map(|(_, person)| Reader::Person(*person)).chain([Reader::Admins]).collect();
        }
    }

    /// A workspace that came from another of the person's devices names that one's folder, or none.
    pub fn use_own_folder(&mut self, device: DeviceId, space: Space) {
        let path = json!(self.devices[device].copies[space].path);
        if self.entry(device, space).is_some_and(|entry| entry["remote"]["place"] != path) {
            let folder = self.full_folder(device, space);
            self.devices[device].knows_until[space] = 0;
            self.call(device, space, "workspace.connect", folder);
        }
    }

    /// Everything arrives, and everyone syncs until nothing more happens.
    pub fn settle(&mut self) {
        self.story.push("Everyone syncs.".into());
        let all: Vec<(DeviceId, Space)> =
            (0..self.devices.len()).flat_map(|device| [PERSONAL, 0, 1].map(|space| (device, space))).collect();
        for (device, space) in &all {
            self.full_folder(*device, *space);
        }
        for _ in 0..MOST_ROUNDS * (1 + self.thefts.len()) {
            let mut is_quiet = true;
            for (device, space) in all.iter().copied() {
                self.carry(device, space, Flow::All);
                let has_remote = self.entry(device, space).is_some_and(|entry| !entry["remote"].is_null());
                if has_remote && !self.devices[device].is_quiet[space] {
                    self.sync(device, space, false);
                    self.carry(device, space, Flow::All);
                    is_quiet = false;
                }
            }
            if is_quiet && !self.go_on_with_replacements() {
                self.time += 1;
                self.note_thieves_shut_out();
                return self.devices.iter_mut().for_each(|device| device.knows_until = [self.time; 3]);
            }
        }
        self.fault(Kind::Broken, None, "the devices never stop uploading".into());
    }

    /// Gives the device its person's account if it has none: a new one, or the one on their first device.
    pub fn set_up(&mut self, device: DeviceId) {
        let person = self.devices[device].person;
        if self.devices[device].app.is_some() {
            return;
        }
        if device != person {
            self.restore_account(device);
            return self.connect_account(device);
        }
        self.restart(device);
        self.call_untold(device, PERSONAL, "account.create", json!({"name": NAMES[person]}));
        let phrase = self.read(device, PERSONAL, "account.recovery_phrase", json!({})).unwrap();
        self.accounts[person].phrase = phrase["phrase"].as_str().map(String::from);
    }

    pub fn restore_account(&mut self, device: DeviceId) {
        let person = self.devices[device].person;
        self.set_up(person);
        if self.thefts.iter().any(|theft| theft.person == person) {
            self.settle();
        }
        self.restart(device);
        self.call(device, PERSONAL, "account.restore", json!({"phrase": self.accounts[person].phrase}));
    }

    /// Joins the device's personal workspace to the one on its person's first device.
    pub fn connect_account(&mut self, device: DeviceId) {
        let person = self.devices[device].person;
        for device in [person, device] {
            let folder = self.full_folder(device, PERSONAL);
            self.call(device, PERSONAL, "workspace.connect", folder);
            self.carry(device, PERSONAL, Flow::All);
        }
        for space in SHARED {
            let is_adrift = self.entry(device, space).is_some_and(|entry| entry["remote"].is_null());
            let report = is_adrift.then(|| self.call(device, space, "sync.now", json!({}))).flatten();
            if report.is_some_and(|report| each(&report["warnings"]).count() == 0)
                && self.entry(device, space).is_some_and(|entry| entry["remote"].is_null())
            {
                self.fault(
                    Kind::Broken,
                    None,
                    format!("{} syncs with nothing, and does not say so", SPACE_NAMES[space]),
                );
            }
            self.carry(person, space, Flow::All);
            self.use_own_folder(device, space);
        }
    }
}
