//! People with their own data directories, on the real core, sharing through a folder or the fake Drive.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use coterie_app::{App, Config, ErrorCode};
use coterie_keys::Seed;
use coterie_sync::Workspace;
use fake_drive::FakeDrive;
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::servers::{Program, Server, USER};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Remote {
    Folder,
    Drive,
    Server(Program),
}

/// Declares each of these functions of a [`World`] as a test in a folder and on Drive.
#[macro_export]
macro_rules! on_both_remotes {
    ($(fn $name:ident($world:ident) $body:block)*) => {$(
        mod $name {
            use super::*;

            fn story($world: &$crate::World) $body

            $crate::folder_and_drive_tests!(story);
        }
    )*};
}

/// The same, on the real servers alone.
#[macro_export]
macro_rules! on_every_server {
    ($(fn $name:ident($world:ident) $body:block)*) => {$(
        mod $name {
            use super::*;

            fn story($world: &$crate::World) $body

            $crate::server_tests!(story);
        }
    )*};
}

/// The same, on those and in a folder and on Drive.
#[macro_export]
macro_rules! on_every_remote {
    ($(fn $name:ident($world:ident) $body:block)*) => {$(
        mod $name {
            use super::*;

            fn story($world: &$crate::World) $body

            $crate::folder_and_drive_tests!(story);
            $crate::server_tests!(story);
        }
    )*};
}

#[macro_export]
macro_rules! folder_and_drive_tests {
    ($story:ident) => {
        #[test]
        fn folder() {
            $story(&$crate::World::new($crate::Remote::Folder));
        }

        #[test]
        fn drive() {
            $story(&$crate::World::new($crate::Remote::Drive));
        }
    };
}

#[macro_export]
macro_rules! server_tests {
    ($story:ident) => {
        $crate::server_tests!($story, rclone_webdav RcloneWebDav, rclone_s3 RcloneS3, apache Apache);
    };
    ($story:ident, $($test:ident $program:ident),*) => {$(
        #[test]
        fn $test() {
            $crate::World::on($crate::servers::Program::$program, &[]).iter().for_each($story);
        }
    )*};
}

pub fn files_under(root: &Path) -> Vec<PathBuf> {
    let entries = walkdir::WalkDir::new(root).sort_by_file_name().into_iter().flatten();
    entries.filter(|entry| entry.file_type().is_file()).map(walkdir::DirEntry::into_path).collect()
}

pub fn copy_tree(from: &Path, to: &Path) {
    for file in files_under(from) {
        let copy = to.join(file.strip_prefix(from).unwrap());
        std::fs::create_dir_all(copy.parent().unwrap()).unwrap();
        std::fs::copy(file, copy).unwrap();
    }
}

/// One field of each object in a list.
pub fn texts(list: &Value, field: &str) -> Vec<String> {
    list.as_array().unwrap().iter().map(|it| it[field].as_str().unwrap().to_owned()).collect()
}

pub struct World {
    pub remote: Remote,
    pub server: Option<Server>,
    pub root: TempDir,
    pub drive: FakeDrive,
}

impl World {
    pub fn new(remote: Remote) -> Self {
        Self::with(remote, &[])
    }

    fn with(remote: Remote, more: &[&str]) -> Self {
        let mut world =
            Self { remote, server: None, root: TempDir::new().unwrap(), drive: FakeDrive::start(0).unwrap() };
        // MinIO keeps its files in a shape of its own, and takes a folder for a bucket.
        let made = if remote == Remote::Server(Program::Minio) { world.path("served/bucket") } else { world.folder() };
        std::fs::create_dir_all(made).unwrap();
        if let Remote::Server(program) = remote {
            world.server = Some(Server::start(program, world.root.path(), more));
        }
        world
    }

    /// `None`, once that has been said, where the server cannot be installed. `more` goes to the server.
    pub fn on(program: Program, more: &[&str]) -> Option<Self> {
        program.is_installed().then(|| Self::with(Remote::Server(program), more))
    }

    pub fn server(&self) -> &Server {
        self.server.as_ref().unwrap()
    }

    /// What each person types for this world's server, if it has one.
    pub fn login(&self) -> Value {
        self.server.as_ref().map_or(json!({}), |server| json!({"user": USER, "secret": server.program.secret()}))
    }

    /// The arguments that choose an address on this world's server, with the login.
    pub fn place_at(&self, url: &str) -> Value {
        let mut place = self.login();
        place[if self.server().program.is_s3() { "s3" } else { "webdav" }] = url.into();
        place
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root.path().join(name)
    }

    pub fn folder(&self) -> PathBuf {
        self.path(if matches!(self.remote, Remote::Server(_)) { "served/bucket/our téam" } else { "shared" })
    }

    /// The arguments that choose this world's remote.
    pub fn place(&self) -> Value {
        match self.remote {
            Remote::Folder => json!({"folder": self.folder()}),
            Remote::Drive => json!({"drive": true}),
            Remote::Server(_) => self.place_at(&format!("{}/bucket/our téam", self.server().url())),
        }
    }

    /// A data directory, with or without an account in it.
    pub fn device(&self, directory: &str, name: &str) -> Device {
        let config = Config {
            home: self.path(directory),
            key_file: Some(self.path("key")),
            no_keyring: true,
            browser: Some(format!("curl -sL --noproxy * -b \"account={}@example.com\"", name.to_lowercase())),
            google_url: Some(self.drive.url.clone()),

            ..Config::default()
        };
        Device { app: App::new(config), name: name.into(), login: self.login() }
    }

    /// On Drive, Ada alone has been to Google's console.
    pub fn person(&self, name: &str) -> Device {
        let device = self.device(name, name);
        device.call("account.create", json!({"name": name}));
        if self.remote == Remote::Drive && name == "Ada" {
            device.set_up_google();
        }
        device
    }

    /// Another device of the same account, with nothing on it yet.
    pub fn restored(&self, of: &Device, directory: &str) -> Device {
        let device = self.device(directory, &of.name);
        device.call("account.restore", of.call("account.recovery_phrase", json!({})));
        device
    }

    /// Ada, who owns the workspace "team".
    pub fn owner(&self) -> Device {
        let (ada, mut args) = (self.person("Ada"), self.place());
        args["name"] = "Team".into();
        ada.call("workspace.create", args);
        ada
    }

    pub fn bring_in(&self, admin: &Device, name: &str, role: &str) -> Device {
        let person = self.person(name);
        let link =
            admin.call("invite.create", json!({"name": name, "role": role, "email": person.email()}))["link"].clone();
        person.call("workspace.join", json!({"link": link}));
        admin.sync();
        person.sync();
        person
    }

    /// The owner, and Ben, Cy, Di and Ed with these roles, all up to date.
    pub fn team<const N: usize>(&self, roles: [&str; N]) -> (Device, [Device; N]) {
        let (ada, mut names) = (self.owner(), ["Ben", "Cy", "Di", "Ed"].into_iter());
        let others = roles.map(|role| self.bring_in(&ada, names.next().unwrap(), role));
        others.iter().for_each(|other| drop(other.sync()));
        (ada, others)
    }

    /// Every remote file's name and bytes.
    pub fn remote_files(&self) -> Vec<(String, Vec<u8>)> {
        let in_folder = files_under(&self.folder())
            .into_iter()
            .map(|path| (path.file_name().unwrap().to_string_lossy().into(), std::fs::read(&path).unwrap()));
        let drive = self.drive.state();
        in_folder
            .chain(
                drive
                    .files
                    .values()
                    .filter(|file| file.parent.is_some())
                    .map(|file| (file.name.clone(), file.content().to_vec())),
            )
            .collect()
    }

    /// Makes the remote hold exactly these. A Drive file that is not among them is emptied.
    pub fn set_remote_files(&self, files: &[(String, Vec<u8>)]) {
        for file in self.drive.state().files.values_mut() {
            file.set_content(
                files.iter().find(|(name, _)| *name == file.name).map(|(_, bytes)| bytes.clone()).unwrap_or_default(),
            );
        }
        if self.remote != Remote::Drive {
            files_under(&self.folder()).iter().for_each(|path| std::fs::remove_file(path).unwrap());
            files.iter().for_each(|(name, bytes)| std::fs::write(self.folder().join(name), bytes).unwrap());
        }
    }

    /// Runs `work` with the remote out of reach.
    pub fn offline<T>(&self, work: impl FnOnce() -> T) -> T {
        self.server.iter().for_each(Server::kill);
        std::fs::rename(self.folder(), self.path("away")).unwrap();
        self.drive.state().faults = vec![fake_drive::Fault {
            times: u32::MAX,
            status: 403,
            reason: "dailyLimitExceeded".into(),
            ..Default::default()
        }];
        let result = work();
        self.drive.state().faults.clear();
        std::fs::rename(self.path("away"), self.folder()).unwrap();
        self.server.iter().for_each(Server::start_again);
        result
    }

    /// Syncs everyone until nothing more moves, and checks that they then hold the same.
    pub fn converge(&self, devices: &[&Device]) {
        let is_quiet = |_| {
            devices
                .iter()
                .map(|device| device.sync())
                .filter(|report| report["bytes_up"] != 0 || report["received"] != 0)
                .count()
                == 0
        };
        assert!((0..6).any(is_quiet), "sync does not settle");
        let digests: BTreeSet<String> = devices.iter().map(|device| device.digest()).collect();
        assert_eq!(digests.len(), 1, "{:?}", devices.iter().map(|device| device.titles()).collect::<Vec<_>>());
    }
}

#[derive(Clone)]
pub struct Device {
    pub app: App,
    pub name: String,
    /// What they type when a link leads to a server.
    pub login: Value,
}

impl Device {
    pub fn email(&self) -> String {
        format!("{}@example.com", self.name.to_lowercase())
    }

    pub fn set_google_client(&self, secret: &str) {
        let file = json!({"installed": {"client_id": "client", "client_secret": secret}});
        self.call("drive.set_client", json!({"json": file.to_string()}));
    }

    pub fn set_up_google(&self) {
        self.set_google_client("secret");
        self.get("drive.login");
    }

    #[track_caller]
    pub fn call(&self, command: &str, args: Value) -> Value {
        self.call_in(None, command, args)
    }

    #[track_caller]
    pub fn call_in(&self, workspace: Option<&str>, command: &str, args: Value) -> Value {
        match self.app.call(command, workspace, self.with_login(command, args)) {
            Ok(result) => result,
            Err(error) => panic!("{}'s {command} failed with {:?}: {error}", self.name, error.code),
        }
    }

    fn with_login(&self, command: &str, mut args: Value) -> Value {
        if ["workspace.join", "invitation.accept", "invitation.decline"].contains(&command) {
            for (name, value) in self.login.as_object().unwrap() {
                args.as_object_mut().unwrap().entry(name).or_insert(value.clone());
            }
        }
        args
    }

    /// A command that takes no arguments.
    #[track_caller]
    pub fn get(&self, command: &str) -> Value {
        self.call(command, json!({}))
    }

    #[track_caller]
    pub fn refusal(&self, command: &str, args: Value) -> ErrorCode {
        self.app.call(command, None, self.with_login(command, args)).expect_err(command).code
    }

    #[track_caller]
    pub fn sync(&self) -> Value {
        self.get("sync.now")
    }

    #[track_caller]
    pub fn make(&self, args: Value) -> String {
        self.call("item.add", args)["id"].as_str().unwrap().into()
    }

    #[track_caller]
    pub fn write(&self, title: &str, body: &str) -> String {
        self.make(json!({"kind": "document", "title": title, "body": body}))
    }

    #[track_caller]
    pub fn edit(&self, id: &str, body: &str) {
        self.call("item.edit", json!({"id": id, "body": body}));
    }

    #[track_caller]
    pub fn show(&self, id: &str) -> Value {
        self.call("item.show", json!({"id": id}))
    }

    #[track_caller]
    pub fn body(&self, id: &str) -> String {
        self.show(id)["body"].as_str().unwrap().into()
    }

    /// Sorted.
    #[track_caller]
    pub fn titles(&self) -> Vec<String> {
        let mut titles = texts(&self.get("item.list"), "title");
        titles.sort();
        titles
    }

    #[track_caller]
    pub fn found(&self, text: &str) -> Vec<String> {
        self.found_in(None, text)
    }

    /// The titles of the hits, sorted.
    #[track_caller]
    pub fn found_in(&self, workspace: Option<&str>, text: &str) -> Vec<String> {
        let mut titles = texts(&self.call_in(workspace, "search", json!({"text": text, "whole_words": true})), "title");
        titles.sort();
        titles
    }

    #[track_caller]
    pub fn digest(&self) -> String {
        let verified = self.get("verify");
        assert_eq!(verified["ok"], true, "{verified}");
        verified["digest"].as_str().unwrap().into()
    }

    /// The active workspace below the app's checks, as a modified client would have it.
    pub fn underneath(&self) -> Workspace {
        let seed = Seed::from_phrase(self.get("account.recovery_phrase")["phrase"].as_str().unwrap()).unwrap();
        let id = self.get("workspace.show")["id"].as_str().unwrap().to_owned();
        Workspace::open(&self.app.config.home.join("workspaces").join(&id), id.parse().unwrap(), &seed, [0; 16])
            .unwrap()
    }
}
