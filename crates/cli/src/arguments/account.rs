//! The account, its profiles and settings, and its Google sign-in.

use std::path::PathBuf;

use clap::Subcommand;
use coterie_app::{ErrorCode, Result};
use serde::Serialize;
use serde_json::Value;

use crate::output::{fill, list};
use crate::prompt;
use crate::request::Request;
use crate::request::Show::{Table, Text, With};

#[derive(Subcommand, Serialize)]
#[serde(untagged)]
pub enum Command {
    /// Make an account on this device
    Init {
        #[arg(long)]
        name: String,
    },
    /// Show the 24 words that restore this account
    RecoveryPhrase,
    /// Restore an account, or replace a lost passphrase, from the recovery phrase on standard input
    Restore {
        #[arg(long)]
        name: Option<String>,
    },
    /// Show or change the account
    #[command(subcommand)]
    Account(Account),
    /// Keep separate sets of items in the personal workspace
    #[command(subcommand)]
    Profile(Profile),
    /// Show or change settings
    #[command(subcommand)]
    Settings(Settings),
    /// Use Google Drive
    #[command(subcommand)]
    Drive(Drive),
}

#[derive(Subcommand, Serialize)]
#[serde(untagged)]
pub enum Account {
    /// Show the account's name and how it is protected
    Show,
    /// Change the name that you start with in a workspace
    Rename { name: String },
    /// Protect the account on this device with a new passphrase
    Passphrase,
    /// After losing a device: take a new recovery phrase, and shut that device out. Run it again to go on with workspaces that are waiting
    Replace {
        #[arg(long)]
        yes: bool,
        /// Take another new phrase even though workspaces are still waiting
        #[arg(long)]
        again: bool,
    },
    /// Show which workspaces have moved to the new account, and what is left to do
    Replacement,
    /// On your other devices: take the new recovery phrase from standard input
    Follow,
    /// List the devices that have written as this account
    Devices,
    /// Name this device
    RenameDevice { name: String },
}

#[derive(Subcommand, Serialize)]
#[serde(untagged)]
pub enum Profile {
    /// List the profiles
    List,
    /// Make a profile
    Create { name: String },
    /// Make a profile the active one
    Switch { name: String },
    /// Rename a profile
    Rename { name: String, new_name: String },
    /// Delete a profile and erase its items
    Delete {
        name: String,
        #[arg(long)]
        yes: bool,
    },
}

#[derive(Subcommand, Serialize)]
#[serde(untagged)]
pub enum Settings {
    /// Show your settings, with the workspace's laid over them
    List,
    /// Set a value, which is JSON or else text; null removes it
    Set {
        key: String,
        value: String,
        /// For everyone in the workspace
        #[arg(long)]
        shared: bool,
    },
}

#[derive(Subcommand, Serialize)]
#[serde(untagged)]
pub enum Drive {
    /// Show who is signed in
    Status,
    /// Take the client file from Google's console
    Client { file: PathBuf },
    /// Sign in through the browser
    Login {
        #[arg(long)]
        email: Option<String>,
        /// For the link that you last tried to join with
        #[arg(long)]
        for_link: bool,
    },
    /// Forget the sign-in on this device
    Logout,
    /// Pick this workspace's files again
    Pick,
    /// Check that Drive behaves as sync relies on, using files of its own
    Check {
        /// Also go through all that a team does, with this second Google account of yours
        #[arg(long, value_name = "ADDRESS")]
        with: Option<String>,
    },
    /// Share the files with someone who sent a reply, or try again what Google has refused
    Share { reply: Option<String> },
    /// Give a link that tells members the Google client's new secret
    Link,
}

fn checks(result: &Value) -> String {
    let line = |check: &Value| {
        let form = match (check["ok"] == true, check["detail"] == "") {
            (true, true) => "ok      {name}\n",
            (true, false) => "found   {name}: {detail}\n",
            (false, _) => "FAILED  {name}: {detail}\n",
        };
        fill(form, check)
    };
    list(&result["checks"]).iter().map(line).collect()
}

fn shared(result: &Value) -> String {
    let is_refused = |email| list(&result["warnings"]).iter().any(|it| it.to_string().contains(email));
    let form = match result["email"].as_str() {
        Some(email) if result["pending"] == false && !is_refused(email) => {
            "The files are shared with {email}. Tell them to try again."
        }
        None if list(&result["warnings"]).is_empty() => "The files are shared with everyone who should have them.",
        _ => "",
    };
    fill(form, result)
}

fn replacement(result: &Value) -> String {
    if result.is_null() {
        return "The account has not been replaced on this device.".into();
    }
    let workspace = |it: &Value| {
        let code = if it["safety_code"].is_null() { "" } else { "\n    Safety code: {safety_code}" };
        fill(&format!("  {{name}} ({{slug}}): {{status}}. {{detail}}{code}\n"), it)
    };
    let point = |text: &Value| format!("  - {}\n", text.as_str().unwrap_or_default());
    let sections: [(&str, String); 4] = [
        (
            "Your new recovery phrase. Write it down, since nothing else can restore this account",
            result["phrase"].as_str().map(|it| format!("  {it}\n")).unwrap_or_default(),
        ),
        ("Workspaces", list(&result["workspaces"]).iter().map(workspace).collect()),
        ("What Coterie cannot do for you", list(&result["to_do"]).iter().map(|it| point(&it["text"])).collect()),
        ("What whoever has the device keeps", list(&result["thief_has"]).iter().map(point).collect()),
    ];
    sections.iter().filter(|(_, text)| !text.is_empty()).map(|(title, text)| format!("{title}:\n{text}\n")).collect()
}

fn devices(result: &Value) -> String {
    let line = |it: &Value| {
        let name = if it["name"].is_null() { "A device that has not given its name" } else { "{name}" };
        let this = if it["this"] == true { " (this one)" } else { "" };
        let wrote = if it["last_wrote_at"].is_null() {
            "has sent nothing yet"
        } else {
            "last wrote at {last_wrote_at}, and has written in {workspaces}"
        };
        fill(&format!("{name}{this} {wrote}\n"), it)
    };
    list(result).iter().map(line).collect()
}

impl Command {
    pub fn question(&self) -> Option<&'static str> {
        match self {
            Self::Profile(Profile::Delete { yes: false, .. }) => Some("This erases the profile's items for good."),
            Self::Account(Account::Replace { yes: false, .. }) => Some(
                "This gives you a new recovery phrase, and stops every other device of yours until it has that phrase.",
            ),
            _ => None,
        }
    }

    pub fn request(&self) -> Result<Request> {
        let call = |command, show| Request::new(command, self, show);
        Ok(match self {
            Self::Init { .. } => call("account.create", Text("Welcome, {name}. Run `coterie recovery-phrase` and keep the words safe: nothing else can restore this account.")),
            Self::RecoveryPhrase => call("account.recovery_phrase", Text("{phrase}")),
            Self::Restore { .. } => call("account.restore", Text("Restored. To bring back synced content, run `coterie drive login` or `coterie workspace connect` with --folder, --webdav or --s3."))
                .with("phrase", prompt::secret("Recovery phrase")?),
            Self::Account(Account::Show) => call("account.status", With(|it| fill(if it["exists"] == true { "{name}\nProtected by: {protection}" } else { "There is no account here yet." }, it))),
            Self::Account(Account::Rename { .. }) => call("account.rename", Text("You are now {name}.")),
            Self::Account(Account::Passphrase) => call("account.set_passphrase", Text("The passphrase is set.")).with("passphrase", prompt::new_passphrase()?),
            Self::Account(Account::Replace { .. }) => call("account.replace", With(replacement)),
            Self::Account(Account::Replacement) => call("account.replacement", With(replacement)),
            Self::Account(Account::Follow) => call("account.follow", With(replacement)).with("phrase", prompt::secret("New recovery phrase")?),
            Self::Account(Account::Devices) => call("account.devices", With(devices)),
            Self::Account(Account::RenameDevice { .. }) => call("account.rename_device", Text("This device is now {name}.")),
            Self::Profile(Profile::List) => call("profile.list", Table(&["name", "active"], "")),
            Self::Profile(Profile::Create { .. }) => call("profile.create", Text("Made the profile {name}.")),
            Self::Profile(Profile::Switch { .. }) => call("profile.switch", Text("Switched to {name}.")),
            Self::Profile(Profile::Rename { .. }) => call("profile.rename", Text("The profile is now {name}.")),
            Self::Profile(Profile::Delete { .. }) => call("profile.delete", Text("Deleted the profile.")),
            Self::Settings(Settings::List) => call("settings.get", With(|all| all.as_object().into_iter().flatten().map(|(key, value)| format!("{key} = {value}\n")).collect())),
            Self::Settings(Settings::Set { value, .. }) => call("settings.set", Text("Saved.")).with("value", serde_json::from_str(value).unwrap_or(Value::from(&**value))),
            Self::Drive(Drive::Status) => call("drive.status", With(|it| fill(if it["email"].is_null() { "Not signed in." } else { "Signed in as {email}." }, it))),
            Self::Drive(Drive::Client { file }) => {
                let opened = std::fs::File::open(file).map_err(|error| ErrorCode::Invalid.because(format!("{} cannot be read: {error}.", file.display())))?;
                call("drive.set_client", Text("Saved the client. Now run `coterie drive login`.")).with("json", coterie_app::read_text(opened, "", None)?.0)
            }
            Self::Drive(Drive::Login { .. }) => call("drive.login", Text("Signed in as {email}.")),
            Self::Drive(Drive::Logout) => call("drive.logout", Text("Signed out on this device.")),
            Self::Drive(Drive::Pick) => call("drive.pick", Text("The files are picked and synced.")),
            Self::Drive(Drive::Check { .. }) => call("drive.check", With(checks)),
            Self::Drive(Drive::Share { .. }) => call("drive.share", With(shared)),
            Self::Drive(Drive::Link) => call("drive.link", Text("{link}")),
        })
    }
}
