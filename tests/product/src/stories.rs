//! Short ways to say what the stories of custody and audience keep doing.

use serde_json::{Value, json};

use crate::{Device, World, copy_tree, files_under};

pub const PERSONAL: Option<&str> = Some("personal");

/// Twice round, so that each hears what the others made of what they heard.
pub fn sync(people: &[&Device]) {
    people.iter().chain(people).for_each(|person| drop(person.sync()));
}

impl Device {
    #[track_caller]
    pub fn phrase(&self) -> String {
        self.get("account.recovery_phrase")["phrase"].as_str().unwrap().into()
    }

    /// Approves the request that has the code that the person gave.
    #[track_caller]
    pub fn approve(&self, safety_code: &Value) {
        self.sync();
        let requests = self.get("request.list");
        let request = requests.as_array().unwrap().iter().find(|it| it["safety_code"] == *safety_code);
        let request = request.unwrap_or_else(|| panic!("{safety_code} is not among {requests}"));
        self.call("request.approve", json!({"id": request["id"], "safety_code": safety_code}));
    }

    #[track_caller]
    pub fn put(&self, kind: &str, title: &str, body: &str, parent: &str) -> String {
        self.make(json!({"kind": kind, "title": title, "body": body, "parent": parent}))
    }

    #[track_caller]
    pub fn grant(&self, id: &str, to: &str, permission: &str) -> Value {
        self.call("grant.set", json!({"id": id, "to": to, "permission": permission}))
    }

    #[track_caller]
    pub fn limit(&self, id: &str, access: &str) -> Value {
        self.call("access.set", json!({"id": id, "access": access}))
    }

    #[track_caller]
    pub fn trash(&self, id: &str) {
        self.call("item.trash", json!({"id": id}));
    }

    #[track_caller]
    pub fn erase(&self, id: &str) {
        self.trash(id);
        self.get("trash.empty");
    }

    /// The titles of the live items in the personal workspace that hold the word.
    #[track_caller]
    pub fn saved(&self, word: &str) -> Vec<String> {
        self.found_in(PERSONAL, word)
    }
}

impl World {
    /// Takes a copy of the person's device as it is now.
    pub fn steal(&self, person: &Device) -> Device {
        let directory = format!("stolen-{}", files_under(self.root.path()).len());
        copy_tree(&person.app.config.home, &self.path(&directory));
        self.device(&directory, &person.name)
    }

    /// All that this phrase opens of the workspace's files, as any member that it has been.
    pub fn opens_with(&self, phrase: &str, workspace: &coterie_sync::Workspace) -> String {
        let seed = coterie_keys::Seed::from_phrase(phrase).unwrap();
        let selves: Vec<_> =
            workspace.access().state().members.values().map(|it| seed.identity(&it.joiner.salt)).collect();
        self.readable_by(workspace.id, &Vec::from_iter(&selves))
    }

    /// All that this person's keys open, of everything on the remote.
    pub fn opens(&self, person: &Device) -> String {
        let workspace = person.underneath();
        self.readable_by(workspace.id, &[&workspace.me])
    }

    /// The bytes of the file in the personal workspace whose text holds the word.
    #[track_caller]
    pub fn saved_file(&self, person: &Device, word: &str) -> String {
        let hits = person.call_in(PERSONAL, "search", json!({"text": word, "kind": "file"}));
        person.call_in(PERSONAL, "file.save", json!({"id": hits[0]["id"], "path": self.path("saved-file")}));
        std::fs::read_to_string(self.path("saved-file")).unwrap()
    }

    /// Puts the person on a copy of the folder that gets nothing but what [`Self::deliver`] brings.
    pub fn lag(&self, person: &Device) {
        copy_tree(&self.folder(), &self.path("lagging"));
        person.call("workspace.connect", json!({"folder": self.path("lagging")}));
    }

    pub fn deliver(&self) {
        for file in files_under(&self.folder()) {
            std::fs::copy(&file, self.path("lagging").join(file.file_name().unwrap())).unwrap();
        }
    }
}
