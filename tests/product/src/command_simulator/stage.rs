//! The devices, and the one way in which commands are called on them.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::rc::Rc;

use coterie_app::{App, Config, ErrorCode, table};
use serde_json::{Value, json};
use tempfile::TempDir;

use super::folders::{Cloud, Copy};
use super::model::{Audience, Model, Moment, Reader};
use super::plan::Plan;
use super::view::{Item, View, each, text};
use super::words::{Word, Words};
use super::{DeviceId, Fault, Kind, NAMES, PERSONAL, Person, SPACE_NAMES, Space};

/// These write to the device, and cannot send anything.
const SEALS_NOTHING: [&str; 4] = ["item.add", "file.add", "comment.add", "message.add"];
/// These sync the workspace that was active, on a thread of their own.
const SWITCHES: [&str; 5] =
    ["workspace.create", "workspace.switch", "workspace.join", "workspace.request", "invitation.accept"];

pub struct Device {
    pub person: Person,
    /// `None` until it has an account.
    pub app: Option<App>,
    pub copies: [Copy; 3],
    pub knows_until: [usize; 3],
    /// Neither the workspace nor its folder has changed since it synced.
    pub is_quiet: [bool; 3],
    /// For each new item that cannot have been sealed yet: the act that wrote it, and its open folder.
    pub unsealed: Vec<(usize, String)>,
    pub tokens: Vec<(Space, Value)>,
    pub has_provider: bool,
    /// What it has erased by emptying the trash.
    pub erased: Words,
    workspaces: Option<Value>,
    views: [Option<Rc<View>>; 3],
}

pub struct Backup {
    pub path: PathBuf,
    pub space: Space,
    pub view: Rc<View>,
}

#[derive(Default)]
pub struct Account {
    pub phrase: Option<String>,
    /// The latest link that they were sent for each workspace.
    pub links: BTreeMap<Space, Value>,
    pub backups: Vec<Backup>,
    pub forgot: BTreeSet<Space>,
}

pub struct Stage {
    pub devices: Vec<Device>,
    pub accounts: Vec<Account>,
    /// By workspace and, for a personal one, by person.
    pub clouds: BTreeMap<(Space, Person), Cloud>,
    pub ids: [Option<String>; 2],
    pub model: Model,
    pub thefts: Vec<super::theft::Theft>,
    pub time: usize,
    pub faults: Vec<Fault>,
    pub story: Vec<String>,
    pub succeeded: BTreeSet<&'static str>,
    pub has_namesakes: bool,
    titles: BTreeMap<String, String>,
    root: TempDir,
}

impl Stage {
    pub fn new(plan: &Plan) -> Self {
        let mut stage = Self {
            devices: Vec::new(),
            accounts: (0..plan.people).map(|_| Account::default()).collect(),
            clouds: BTreeMap::new(),
            ids: Default::default(),
            model: Model::default(),
            thefts: Vec::new(),
            time: 1,
            faults: Vec::new(),
            story: Vec::new(),
            succeeded: BTreeSet::new(),
            has_namesakes: plan.has_namesakes,
            titles: BTreeMap::new(),
            root: TempDir::new_in("/dev/shm").or_else(|_| TempDir::new()).unwrap(),
        };
        plan.owners.iter().for_each(|person| _ = stage.add_device(*person));
        stage
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root.path().join(name)
    }

    pub fn add_device(&mut self, person: Person) -> DeviceId {
        let device = self.devices.len();
        self.devices.push(Device {
            person,
            app: None,
            copies: SPACE_NAMES.map(|name| Copy::new(self.path(&format!("{device}/{name}")))),
            knows_until: [0; 3],
            is_quiet: [false; 3],
            unsealed: Vec::new(),
            tokens: Vec::new(),
            has_provider: false,
            erased: Words::new(),
            workspaces: None,
            views: Default::default(),
        });
        device
    }

    /// Waits for what the app had running, and starts it again.
    pub fn restart(&mut self, device: DeviceId) {
        self.devices[device].app.take().into_iter().for_each(App::close);
        let (home, key_file) = (self.path(&format!("{device}/home")), Some(self.path("key")));
        let app = App::new(Config { home, key_file, no_keyring: true, ..Config::default() });
        // As when the API is served, every workspace stays open between commands. Nothing listens.
        app.set_serving(Some(Ok(String::new())));
        self.devices[device].app = Some(app);
    }

    /// What the person is called in this workspace.
    pub fn name(&self, space: Space, person: Person) -> &'static str {
        NAMES[(person + usize::from(self.has_namesakes && space == 1)) % self.accounts.len()]
    }

    /// Someone who is in twice has a number after their name.
    pub fn called(&self, space: Space, name: &Value) -> Option<Person> {
        (0..self.accounts.len()).find(|person| text(name).starts_with(self.name(space, *person)))
    }

    pub fn label(&self, device: DeviceId) -> String {
        let name = NAMES[self.devices[device].person];
        if device < self.accounts.len() { name.into() } else { format!("{name}'s device {device}") }
    }

    pub fn tell(&mut self, device: DeviceId, space: Space, what: String) {
        let what = self.titles.iter().fold(what, |what, (id, title)| what.replace(id, title));
        let what = what.replace(&format!("{}/", self.root.path().display()), "");
        self.story.push(format!("{} in {}: {what}", self.label(device), SPACE_NAMES[space]));
    }

    pub fn fault(&mut self, kind: Kind, word: Option<Word>, what: String) {
        if !self.faults.iter().any(|fault| (fault.kind, fault.word) == (kind, word)) {
            let origin = word.and_then(|word| self.model.words.get(&word)).map(|it| {
                let place = if it.is_private { "private" } else { SPACE_NAMES[it.at.space] };
                let fate = if it.is_retired { ", deleted" } else { "" };
                format!(" ({}'s {}, {place}{fate})", NAMES[it.writer], it.command)
            });
            let subject = word.map(|word| format!("{word}{} ", origin.unwrap_or_default()));
            self.faults.push(Fault { kind, word, what: subject.unwrap_or_default() + &what });
        }
    }

    /// The workspace's entry in this device's list.
    pub fn entry(&mut self, device: DeviceId, space: Space) -> Option<Value> {
        let Device { app, workspaces, .. } = &mut self.devices[device];
        let app = app.as_ref()?;
        let all = workspaces.get_or_insert_with(|| app.call("workspace.list", None, Value::Null).unwrap_or_default());
        let is_it = |entry: &&Value| match space {
            PERSONAL => entry["personal"] == true,
            _ => entry["id"].as_str() == self.ids[space].as_deref(),
        };
        each(all).find(is_it).cloned()
    }

    fn run(&mut self, device: DeviceId, space: Space, name: &str, args: Value) -> Option<coterie_app::Result<Value>> {
        let command = table::find(name).unwrap();
        let slug = match command.need {
            table::Need::Nothing | table::Need::Account => None,
            _ => Some(text(&self.entry(device, space)?["slug"])),
        };
        let result = self.devices[device].app.as_ref()?.call(name, slug.as_deref(), args);
        match &result {
            Ok(_) => _ = self.succeeded.insert(command.name),
            Err(error) if matches!(error.code, ErrorCode::Storage | ErrorCode::Damaged | ErrorCode::NewerFormat) => {
                self.fault(Kind::Broken, None, format!("{}'s {name} failed: {error}", self.label(device)));
            }
            Err(_) => {}
        }
        Some(result)
    }

    /// A command that changes nothing.
    pub fn read(&mut self, device: DeviceId, space: Space, command: &str, args: Value) -> Option<Value> {
        self.run(device, space, command, args)?.ok()
    }

    /// A command that may change anything on the device. Being refused is no fault.
    pub fn call_untold(
        &mut self,
        device: DeviceId,
        space: Space,
        command: &str,
        args: Value,
    ) -> (Option<Value>, String) {
        let Some(result) = self.run(device, space, command, args) else { return (None, String::new()) };
        let it = &mut self.devices[device];
        it.app.iter().for_each(App::finish_chores);
        (it.workspaces, it.views, it.is_quiet[space], it.is_quiet[PERSONAL]) = (None, Default::default(), false, false);
        if !SEALS_NOTHING.contains(&command) {
            it.unsealed.clear();
        }
        if SWITCHES.contains(&command) {
            it.is_quiet = [false; 3];
            self.restart(device);
        }
        match result {
            Ok(value) => (Some(value), command.into()),
            Err(error) => (None, format!("(refused, {:?}) {command}", error.code)),
        }
    }

    /// The same, as a line of the story.
    pub fn call(&mut self, device: DeviceId, space: Space, command: &str, args: Value) -> Option<Value> {
        let is_told = |(name, value): &(&String, &Value)| !value.is_null() && !["link", "phrase"].contains(&&***name);
        let told = args.as_object().into_iter().flatten().filter(is_told);
        let told: String = told.map(|(name, value)| format!(" {name}={value}")).collect();
        let (result, verb) = self.call_untold(device, space, command, args);
        if !verb.is_empty() {
            self.tell(device, space, verb + &told);
        }
        result
    }

    /// It is kept until the next command that may change it.
    pub fn view(&mut self, device: DeviceId, space: Space) -> Rc<View> {
        if let Some(view) = &self.devices[device].views[space] {
            return Rc::clone(view);
        }
        let view = Rc::new(self.look_afresh(device, space));
        self.titles.extend(view.items.iter().map(|item| (item.id.clone(), item.title.clone())));
        self.devices[device].views[space] = Some(Rc::clone(&view));
        view
    }

    pub fn moment(&mut self, device: DeviceId, space: Space) -> Moment {
        self.time += 1;
        Moment { device, space, time: self.time, knows_until: self.devices[device].knows_until[space] }
    }

    /// Who this device says will read what is put in the item, or at the top level.
    pub fn audience(&mut self, device: DeviceId, space: Space, item: Option<&Item>) -> Audience {
        let item = match item.filter(|item| !item.is_open) {
            _ if space == PERSONAL => return [Reader::Keeper(self.devices[device].person)].into(),
            None => return [Reader::Members].into(),
            Some(item) => item,
        };
        let shown = self.read(device, space, "access.show", json!({"id": item.id})).unwrap_or_default();
        let summary = self.read(device, space, "item.show", json!({"id": item.id})).unwrap_or_default();
        let keeper =
            if item.is_private { Some(self.devices[device].person) } else { self.called(space, &summary["shared_by"]) };
        let readers = each(&shown["readers"]).filter_map(|name| self.called(space, name)).map(Reader::Person);
        readers
            .chain(keeper.map(Reader::Keeper))
            .chain((summary["access"] == "restricted").then_some(Reader::Admins))
            .collect()
    }
}
