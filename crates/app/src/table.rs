//! Every command: its name, what it needs, whether it changes anything, and its handler.

use coterie_access::Role;
use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use ts_rs::TS;

use crate::call::Call;
use crate::commands::*;
use crate::typescript::Declarations;
use crate::{ErrorCode, Result};

/// What must hold before a command runs. Rights over one item are checked where it is written, and the access log
/// checks every record again, on every device.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Need {
    Nothing,
    /// An unlocked account. The command is about the account or the device, not about one workspace.
    Account,
    /// A workspace on this device, in any state.
    Workspace,
    /// Membership, archived or not.
    Membership,
    Read,
    Write,
    /// This role in a shared workspace, by the latest access log that can be had.
    Latest(Role),
}

impl Need {
    pub(crate) fn check(self, call: &Call) -> Result<()> {
        let space = match self {
            Self::Nothing => return Ok(()),
            Self::Account => return call.account().map(drop),
            Self::Workspace => return call.entry().map(drop),
            _ => call.space()?,
        };
        if let Self::Latest(_) = self {
            space.require_shared()?;
            space.catch_up()?;
        }
        space.require_member()?;
        match self {
            Self::Read => space.require_unarchived(),
            Self::Write => space.require_unarchived().and_then(|()| space.require_role(Role::Member)),
            Self::Latest(role) => space.require_role(role),
            _ => Ok(()),
        }
    }
}

pub struct Command {
    pub name: &'static str,
    pub need: Need,
    pub changes: bool,
    lines: &'static [&'static str],
    handle: fn(&Call, Need, Value) -> Result<Value>,
    pub(crate) typescript: fn(&mut Declarations) -> (String, String),
    /// The JSON Schemas of its arguments and of its result.
    pub schemas: fn(&mut SchemaGenerator, &mut SchemaGenerator) -> (Schema, Schema),
}

impl Command {
    pub fn about(&self) -> String {
        self.lines.concat().trim().into()
    }

    pub(crate) fn run(&self, call: &Call, args: Value) -> Result<Value> {
        (self.handle)(call, self.need, if args.is_null() { Value::Object(Default::default()) } else { args })
    }
}

pub fn find(name: &str) -> Result<&'static Command> {
    COMMANDS
        .iter()
        .find(|command| command.name == name)
        .ok_or_else(|| ErrorCode::NotFound.because(format!("There is no command \"{name}\".")))
}

type Handler<A, R> = fn(&Call, A) -> Result<R>;

fn handle<A: DeserializeOwned, R: Serialize>(
    handler: Handler<A, R>,
    call: &Call,
    need: Need,
    args: Value,
) -> Result<Value> {
    let args = serde_json::from_value(args)?;
    need.check(call)?;
    Ok(serde_json::to_value(handler(call, args)?)?)
}

fn names<A: TS + 'static, R: TS + 'static>(_: Handler<A, R>, types: &mut Declarations) -> (String, String) {
    (types.name::<A>(), types.name::<R>())
}

fn schemas<A: JsonSchema, R: JsonSchema>(
    _: Handler<A, R>,
    args: &mut SchemaGenerator,
    results: &mut SchemaGenerator,
) -> (Schema, Schema) {
    (A::json_schema(args), results.subschema_for::<R>())
}

macro_rules! commands {
    ($($(#[doc = $line:literal])+ $name:literal $effect:ident $need:expr => $handler:path;)*) => {
        pub static COMMANDS: &[Command] = &[$(Command {
            name: $name,
            need: $need,
            changes: $effect,
            lines: &[$($line),+],
            handle: |call, need, args| handle($handler, call, need, args),
            typescript: |types| names($handler, types),
            schemas: |args, results| schemas($handler, args, results),
        }),*];
    };
}

use Need::{Account, Membership, Nothing, Read, Workspace, Write};
const READS: bool = false;
const CHANGES: bool = true;
const AS_VIEWER: Need = Need::Latest(Role::Viewer);
const AS_ADMIN: Need = Need::Latest(Role::Admin);
const AS_OWNER: Need = Need::Latest(Role::Owner);

commands! {
    /// Whether there is an account here, and whether it is unlocked.
    "account.status" READS Nothing => account::status;
    /// Makes an account. A passphrase is required where there is no keyring.
    "account.create" CHANGES Nothing => account::create;
    /// Brings an account to this device from its recovery phrase, or replaces a lost passphrase.
    "account.restore" CHANGES Nothing => account::restore;
    /// Unlocks the account.
    "account.unlock" CHANGES Nothing => account::unlock;
    /// Wipes the keys from memory until the account is unlocked again.
    "account.lock" READS Nothing => account::lock;
    /// The 24 words that restore this account.
    "account.recovery_phrase" READS Account => account::recovery_phrase;
    /// Changes the name that this account starts with in a workspace.
    "account.rename" CHANGES Account => account::rename;
    /// Protects the account on this device with a new passphrase.
    "account.set_passphrase" CHANGES Account => account::set_passphrase;
    /// Stops the running command of this name.
    "task.cancel" READS Nothing => shell::cancel;
    /// Opens an http, https or mailto address in the system browser.
    "browser.open" READS Nothing => shell::open_browser;
    /// The link that the app was opened with, once.
    "link.take_opened" READS Account => shell::take_opened_link;
    /// Personal settings, with the workspace's own laid over them.
    "settings.get" READS Workspace => preferences::get;
    /// Sets a personal setting or, with `shared`, the workspace's. A null value removes it.
    "settings.set" CHANGES Workspace => preferences::set;

    /// The personal workspace's profiles.
    "profile.list" READS Account => profiles::list;
    /// Makes a profile.
    "profile.create" CHANGES Account => profiles::create;
    /// Makes a profile the active one.
    "profile.switch" CHANGES Account => profiles::switch;
    /// Renames a profile.
    "profile.rename" CHANGES Account => profiles::rename;
    /// Deletes a profile, and erases its items for good.
    "profile.delete" CHANGES Account => profiles::delete;

    /// The personal workspace and the shared ones.
    "workspace.list" READS Account => workspaces::list;
    /// One workspace, with what this member may do in it.
    "workspace.show" READS Workspace => workspaces::show;
    /// Makes a shared workspace, and switches to it.
    "workspace.create" CHANGES Account => workspaces::create;
    /// Makes a workspace the active one.
    "workspace.switch" CHANGES Account => workspaces::switch;
    /// Joins from an invitation or a share link, or follows a move, and switches to the workspace.
    "workspace.join" CHANGES Account => joining::join;
    /// Asks to join with only the files and no link.
    "workspace.request" CHANGES Account => requests::ask;
    /// Gives the workspace a remote: where its files already are, or a new one.
    "workspace.connect" CHANGES Workspace => life::connect;
    /// Changes the name or the description.
    "workspace.edit" CHANGES AS_ADMIN => life::edit;
    /// Closes the workspace to everything but export.
    "workspace.archive" CHANGES AS_ADMIN => life::archive;
    /// Opens an archived workspace again.
    "workspace.unarchive" CHANGES AS_ADMIN => life::unarchive;
    /// Replaces the workspace's key, and encrypts its files again.
    "workspace.rotate_key" CHANGES AS_ADMIN => life::rotate_key;
    /// Leaves the workspace.
    "workspace.leave" CHANGES AS_VIEWER => life::leave;
    /// Offers the workspace to a member, whose device accepts at its next sync.
    "workspace.transfer" CHANGES AS_OWNER => life::transfer;
    /// Deletes the workspace for everyone.
    "workspace.delete" CHANGES AS_OWNER => life::delete;
    /// Drops the workspace from this device, after saving unsent work to the personal one.
    "workspace.forget" CHANGES Workspace => life::forget;
    /// Copies unsent work to the personal workspace.
    "workspace.save_unsent" CHANGES Workspace => life::save_unsent;
    /// Clears the workspace's notice.
    "workspace.dismiss_notice" CHANGES Workspace => life::dismiss_notice;

    /// Downloads, merges and uploads.
    "sync.now" CHANGES Workspace => sync::now;
    /// Asks for a background sync, and returns at once.
    "sync.soon" READS Workspace => sync::soon;
    /// How sync stands.
    "sync.status" READS Workspace => sync::status;
    /// Reads every remote file again and, for an admin, replaces those that cannot be read.
    "sync.repair" CHANGES Membership => sync::repair;
    /// Checks this device's signatures, chains and database.
    "verify" READS Workspace => health::verify;
    /// Sets a damaged database aside and rebuilds it from the remote, keeping what unsent work can be read.
    "repair" CHANGES Workspace => health::repair;

    /// Items, most recently changed first.
    "item.list" READS Read => items::list;
    /// How many items `item.list` would give.
    "item.count" READS Read => items::count;
    /// The tags in use.
    "item.tags" READS Read => items::tags;
    /// One item. A conversation gives its active branch or, with `branch`, the newest one through that message.
    "item.show" READS Read => items::show;
    /// Makes an item.
    "item.add" CHANGES Write => items::add;
    /// Changes an item. With `base`, the change merges with any that were made since that version.
    "item.edit" CHANGES Write => items::edit;
    /// Copies an item, with all that is under it, to another workspace.
    "item.copy" CHANGES Read => transfer::copy;
    /// Moves an item, with all that is under it, to the trash.
    "item.trash" CHANGES Write => trash::trash;
    /// Brings an item back from the trash.
    "item.untrash" CHANGES Write => trash::untrash;
    /// Erases what is in the trash for good, on every member's device.
    "trash.empty" CHANGES Write => trash::empty;
    /// An item's revisions, newest first.
    "item.history" READS Read => history::list;
    /// An item as it was at one revision.
    "item.revision" READS Read => history::show;
    /// Makes an earlier revision the present one.
    "item.restore" CHANGES Write => history::restore;
    /// Adds a message to a conversation, without asking a model.
    "message.add" CHANGES Write => messages::add;
    /// The copies that conflicts have made and that no one has reviewed.
    "conflict.list" READS Read => conflicts::list;
    /// Settles a conflict. Unless both are kept, the copy goes to the trash.
    "conflict.resolve" CHANGES Write => conflicts::resolve;
    /// The items that hold all the words.
    "search" READS Read => search::search;
    /// Imports a file, a folder or a zip, whose format is told by its content.
    "import" CHANGES Write => import::import;
    /// Writes an item, a folder or the workspace out, unencrypted.
    "export" READS Membership => export::export;
    /// Writes an encrypted backup, which opens with this account's recovery phrase.
    "backup.create" READS Membership => backup::create;
    /// Merges a backup into its workspace, adding the workspace to this device if need be.
    "backup.restore" CHANGES Account => backup::restore;

    /// The members.
    "member.list" READS Membership => members::list;
    /// Changes a member's role.
    "member.role" CHANGES AS_ADMIN => members::set_role;
    /// Removes a member, replaces the key and closes the share links.
    "member.remove" CHANGES AS_ADMIN => members::remove;
    /// Adds a member at once. They sign in with the link and the temporary password.
    "member.add" CHANGES AS_ADMIN => invites::add_member;
    /// Changes one's own name, avatar or address in this workspace.
    "member.edit" CHANGES AS_VIEWER => members::edit;
    /// People from this account's other workspaces, who can be invited with no link to pass.
    "member.contacts" READS Account => letters::contacts;
    /// Invites one person.
    "invite.create" CHANGES AS_ADMIN => invites::invite;
    /// The invitations that have been sent, and what became of them.
    "invite.list" READS Membership => invites::list_invitations;
    /// Withdraws an invitation.
    "invite.withdraw" CHANGES AS_ADMIN => invites::close;
    /// Makes a share link. On Drive this turns on link sharing for the encrypted files.
    "link.create" CHANGES AS_ADMIN => invites::create_link;
    /// The share links.
    "link.list" READS Membership => invites::list_links;
    /// Closes a share link, named by its id or by the link itself.
    "link.revoke" CHANGES AS_ADMIN => invites::close;
    /// What a link is for, without acting on it.
    "link.preview" READS Account => invitations::preview;
    /// Keeps an invitation, to answer later.
    "invitation.add" CHANGES Account => invitations::add;
    /// The invitations that this account has had.
    "invitation.list" READS Account => invitations::list;
    /// Accepts an invitation, and switches to the workspace.
    "invitation.accept" CHANGES Account => invitations::accept;
    /// Declines an invitation, and tells the inviter.
    "invitation.decline" CHANGES Account => invitations::decline;
    /// The people who have asked to join.
    "request.list" READS Membership => requests::list;
    /// Lets in someone who asked, if their safety code is the one that they gave you.
    "request.approve" CHANGES AS_ADMIN => requests::approve;
    /// Turns down someone who asked.
    "request.deny" CHANGES AS_ADMIN => requests::deny;
    /// Who did what, newest first.
    "activity" READS Membership => activity::list;
    /// Makes changes that were set aside count after all.
    "activity.take_in" CHANGES AS_ADMIN => activity::take_in;

    /// Whether there is a Google client and a sign-in.
    "drive.status" READS Account => drive::status;
    /// Takes the text of the client file from Google's console.
    "drive.set_client" CHANGES Account => drive::set_client;
    /// Signs in through the system browser.
    "drive.login" CHANGES Account => drive::login;
    /// Forgets the sign-in. It is not revoked, since that would sign out every device.
    "drive.logout" CHANGES Account => drive::logout;
    /// Opens the Picker for this workspace's files.
    "drive.pick" CHANGES Workspace => drive::pick;
    /// Tries each behaviour of Drive that sync relies on, then cleans up.
    "drive.check" READS Account => drive::check;
}
