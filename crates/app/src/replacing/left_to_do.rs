//! What replacing the account cannot do, and so is the person's to do.

use coterie_access::Role;
use coterie_device::place::Place;
use coterie_device::registry::WorkspaceStatus;

use crate::models::providers;
use crate::runtime::prelude::*;
use crate::sharing::invitations_received;
use crate::syncing::{google_sign_in, storage_set_up};
use crate::tools::mcp_servers;

pub const THIEF_HAS: [&str; 3] = [
    "Everything that was on the lost device, and all that reached its shared files before each workspace moved: the personal workspace, your private areas, and their history.",
    "Your API keys, tokens and passwords as they were, until you replace them.",
    "Any backup that was made before now, if they find it. Old backups open with the old recovery phrase only, so keep that phrase for as long as you keep them, and make new ones.",
];

#[derive(Clone, Copy, Serialize, TS, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum ToDoKind {
    ApiKey,
    McpServer,
    Storage,
    Google,
    Invitation,
    Members,
    OtherDevices,
    Backups,
}

#[derive(Serialize, TS, JsonSchema)]
pub struct LeftToDo {
    pub kind: ToDoKind,
    /// The provider, server, address or workspace that it is about.
    pub name: String,
    pub text: String,
}

pub fn gather(call: &Call) -> Result<Vec<LeftToDo>> {
    let (account, mut all) = (call.account()?, Vec::new());
    let mut add = |kind, name: &str, text: String| all.push(LeftToDo { kind, name: name.into(), text });
    for it in providers::list(call, Empty {})?.iter().filter(|it| it.has_key || !it.headers.is_empty()) {
        let text = format!(
            "Revoke the API key for {}, and enter a new one. Check that its address is still {}.",
            it.name, it.url
        );
        add(ToDoKind::ApiKey, &it.name, text);
    }
    for it in mcp_servers::list(call, Empty {})? {
        let secrets = [it.env, it.headers].concat().join(", ");
        let what =
            if it.url.is_some() { "Replace any token in its address" } else { "Check that its command is yours" };
        let more = if secrets.is_empty() { String::new() } else { format!(", and replace the secrets in {secrets}") };
        add(ToDoKind::McpServer, &it.name, format!("The MCP server {}: {what}{more}.", it.name));
    }
    let entries = account.entries(&account.registry()?);
    let mut addresses = Vec::from_iter(google_sign_in::sign_ins(call.app)?.into_values().map(|it| it.email));
    addresses.dedup();
    let is_on_drive = entries.iter().any(|it| matches!(it.place, Some(Place::Drive(_) | Place::AppData(_))));
    addresses.extend((addresses.is_empty() && is_on_drive).then(|| "your Google account".into()));
    for address in addresses {
        let text = format!(
            "Revoke Coterie's access to {address} at myaccount.google.com/connections. Then sign in again, and pick each workspace's files again."
        );
        add(ToDoKind::Google, &address, text);
    }
    for it in storage_set_up::list(call, Empty {})? {
        let text = format!(
            "Change your password or key for {}, and sign in with the new one. Until then the lost device can delete the files there.",
            it.url
        );
        add(ToDoKind::Storage, &it.host, text);
    }
    for entry in &entries {
        if let Some(Place::Folder(path)) = &entry.place {
            let text = format!(
                "Sign the lost device out of the program that syncs {}, and change that account's password. Until then it can delete the files of {}.",
                path.display(),
                entry.name
            );
            add(ToDoKind::Storage, &entry.name, text);
        }
        if !entry.is_personal() && entry.role >= Role::Admin && entry.status != WorkspaceStatus::Removed {
            let text = format!(
                "Look through the members and the activity of {} for anything that you did not do. Moving it closes its share links, your invitations and any offer of ownership, so make those again.",
                entry.name
            );
            add(ToDoKind::Members, &entry.name, text);
        }
    }
    for it in invitations_received::pending(call)? {
        let text = format!(
            "The lost device has your invitation to {}. Accept it now, or ask {} to withdraw it.",
            it.workspace_name, it.invited_by
        );
        add(ToDoKind::Invitation, &it.workspace_name, text);
    }
    add(ToDoKind::OtherDevices, "", "Enter the new recovery phrase on each of your other devices. They stop at their next sync, and keep their unsent work.".into());
    add(ToDoKind::Backups, "", "Make new backups. Old ones open with the old recovery phrase only.".into());
    Ok(all)
}
