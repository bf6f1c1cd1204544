//! Every command: its name, whether it changes anything, what it needs, and its handler.

use Need::{Account, Membership, Nothing, Read, Workspace, Write};
use coterie_access::Role;

use crate::account::{profiles, unlocking};
use crate::automation::{job_list, reminders, setting_up};
use crate::chat::{approvals, asking, chat_settings, mcp_servers, starters};
use crate::conversations::{comments, messages, reactions, receipts};
use crate::exchange::{backups, copying, exporting, importing};
use crate::integrations::{change_feed, desktop, local_api, tokens};
use crate::items::{conflicts, editing, history, search, showing, trash};
use crate::memory::facts;
use crate::models::providers;
use crate::resources::{files, tables};
use crate::runtime::command::{Command, Effect, Need, handle, names, schemas};
use crate::sharing::{
    activity, asking_to_join, connecting, groups, invitations_received, inviting, inviting_contacts, item_access,
    joining, members, opened_link, ownership,
};
use crate::syncing::{drive_set_up, repairing, status};
use crate::workspaces::{administering, creating, leaving, listing, settings, switching};

macro_rules! commands {
    ($($(#[doc = $line:literal])+ $name:literal $effect:ident $need:expr => $handler:path;)*) => {
        pub static COMMANDS: &[Command] = &[$(Command {
            name: $name,
            need: $need,
            effect: $effect,
            lines: &[$($line),+],
            handle: |call, need, args| handle($handler, call, need, args),
            typescript: |types| names($handler, types),
            schemas: |args, results| schemas($handler, args, results),
        }),*];
    };
}

const READS: Effect = Effect { changes: false, is_served: true };
const CHANGES: Effect = Effect { changes: true, is_served: true };
const READS_HERE: Effect = Effect { changes: false, is_served: false };
const CHANGES_HERE: Effect = Effect { changes: true, is_served: false };
const AS_VIEWER: Need = Need::Latest(Role::Viewer);
const AS_ADMIN: Need = Need::Latest(Role::Admin);
const AS_OWNER: Need = Need::Latest(Role::Owner);

commands! {
    /// Whether there is an account here, and whether it is unlocked.
    "account.status" READS_HERE Nothing => unlocking::status;
    /// Makes an account. A passphrase is required where there is no keyring.
    "account.create" CHANGES_HERE Nothing => unlocking::create;
    /// Brings an account to this device from its recovery phrase, or replaces a lost passphrase.
    "account.restore" CHANGES_HERE Nothing => unlocking::restore;
    /// Unlocks the account.
    "account.unlock" CHANGES_HERE Nothing => unlocking::unlock;
    /// Wipes the keys from memory until the account is unlocked again.
    "account.lock" READS_HERE Nothing => unlocking::lock;
    /// The 24 words that restore this account.
    "account.recovery_phrase" READS_HERE Account => unlocking::recovery_phrase;
    /// Changes the name that this account starts with in a workspace.
    "account.rename" CHANGES_HERE Account => unlocking::rename;
    /// Protects the account on this device with a new passphrase.
    "account.set_passphrase" CHANGES_HERE Account => unlocking::set_passphrase;
    /// Stops the running command of this name.
    "task.cancel" READS_HERE Nothing => desktop::cancel;
    /// Opens an http, https or mailto address in the system browser.
    "browser.open" READS_HERE Nothing => desktop::open_browser;
    /// The link that the app was opened with, once.
    "link.take_opened" READS_HERE Account => opened_link::take_opened_link;
    /// Personal settings, with the workspace's own laid over them. A token for one workspace gets only its own.
    "settings.get" READS Workspace => settings::get;
    /// Sets a personal setting or, with `shared`, the workspace's. A null value removes it.
    "settings.set" CHANGES Workspace => settings::set;

    /// The personal workspace's profiles.
    "profile.list" READS Account => profiles::list;
    /// Makes a profile.
    "profile.create" CHANGES Account => profiles::create;
    /// Makes a profile the active one.
    "profile.switch" CHANGES_HERE Account => profiles::switch;
    /// Renames a profile.
    "profile.rename" CHANGES Account => profiles::rename;
    /// Deletes a profile, and erases its items for good.
    "profile.delete" CHANGES_HERE Account => profiles::delete;

    /// The personal workspace and the shared ones.
    "workspace.list" READS Account => listing::list;
    /// One workspace, with what this member may do in it.
    "workspace.show" READS Workspace => listing::show;
    /// Makes a shared workspace, and switches to it.
    "workspace.create" CHANGES Account => creating::create;
    /// Makes a workspace the active one.
    "workspace.switch" CHANGES_HERE Account => switching::switch;
    /// Joins from an invitation or a share link, or follows a move, and switches to the workspace.
    "workspace.join" CHANGES Account => joining::join;
    /// Asks to join with only the files and no link.
    "workspace.request" CHANGES_HERE Account => asking_to_join::ask;
    /// Gives the workspace a remote: where its files already are, or a new one.
    "workspace.connect" CHANGES_HERE Workspace => connecting::connect;
    /// Changes the name or the description.
    "workspace.edit" CHANGES AS_ADMIN => administering::edit;
    /// Closes the workspace to everything but export.
    "workspace.archive" CHANGES AS_ADMIN => administering::archive;
    /// Opens an archived workspace again.
    "workspace.unarchive" CHANGES AS_ADMIN => administering::unarchive;
    /// Replaces the workspace's key, and encrypts its files again.
    "workspace.rotate_key" CHANGES AS_ADMIN => administering::rotate_key;
    /// Leaves the workspace.
    "workspace.leave" CHANGES AS_VIEWER => leaving::leave;
    /// Offers the workspace to a member, whose device accepts at its next sync.
    "workspace.transfer" CHANGES AS_OWNER => ownership::transfer;
    /// Deletes the workspace for everyone.
    "workspace.delete" CHANGES AS_OWNER => leaving::delete;
    /// Drops the workspace from this device, after saving unsent work to the personal one.
    "workspace.forget" CHANGES_HERE Workspace => leaving::forget;
    /// Copies unsent work to the personal workspace.
    "workspace.save_unsent" CHANGES Workspace => leaving::save_unsent;
    /// Clears the workspace's notice.
    "workspace.dismiss_notice" CHANGES Workspace => leaving::dismiss_notice;

    /// Downloads, merges and uploads.
    "sync.now" CHANGES Workspace => status::now;
    /// Asks for a background sync, and returns at once.
    "sync.soon" READS Workspace => status::soon;
    /// How sync stands.
    "sync.status" READS Workspace => status::status;
    /// Reads every remote file again and, for an admin, replaces those that cannot be read.
    "sync.repair" CHANGES Membership => status::repair;
    /// Checks this device's signatures, chains and database.
    "verify" READS Workspace => repairing::verify;
    /// Sets a damaged database aside and rebuilds it from the remote, keeping what unsent work can be read.
    "repair" CHANGES_HERE Workspace => repairing::repair;

    /// Items, most recently changed first.
    "item.list" READS Read => crate::items::listing::list;
    /// How many items `item.list` would give.
    "item.count" READS Read => crate::items::listing::count;
    /// The tags in use.
    "item.tags" READS Read => crate::items::listing::tags;
    /// One item. A conversation gives its active branch or, with `branch`, the newest one through that message.
    "item.show" READS Read => showing::show;
    /// Makes an item.
    "item.add" CHANGES Write => editing::add;
    /// Changes an item. With `base`, the change merges with any that were made since that version.
    "item.edit" CHANGES Write => editing::edit;
    /// Copies an item, with all that is under it, to another workspace.
    "item.copy" CHANGES Read => copying::copy;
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
    "import" CHANGES_HERE Write => importing::import;
    /// Writes an item, a folder or the workspace out, unencrypted.
    "export" READS_HERE Membership => exporting::export;
    /// Writes an encrypted backup, which opens with this account's recovery phrase.
    "backup.create" READS_HERE Membership => backups::create;
    /// Merges a backup into its workspace, adding the workspace to this device if need be.
    "backup.restore" CHANGES_HERE Account => backups::restore;

    /// The members.
    "member.list" READS Membership => members::list;
    /// Changes a member's role.
    "member.role" CHANGES AS_ADMIN => members::set_role;
    /// Removes a member, replaces the key and closes the share links.
    "member.remove" CHANGES AS_ADMIN => members::remove;
    /// Adds a member at once. They sign in with the link and the temporary password.
    "member.add" CHANGES AS_ADMIN => inviting::add_member;
    /// Changes one's own name, avatar or address in this workspace.
    "member.edit" CHANGES AS_VIEWER => members::edit;
    /// The names of the people in this account's other workspaces.
    "member.contacts" READS Account => inviting_contacts::contacts;
    /// People in this account's other workspaces, each with the workspace through which an invitation can reach them.
    "member.acquaintances" READS Account => inviting_contacts::acquaintances;
    /// Invites one person. It gives a link, and with `via` also delivers it.
    "invite.create" CHANGES AS_ADMIN => inviting::invite;
    /// The invitations that have been sent, and what became of them.
    "invite.list" READS Membership => inviting::list_invitations;
    /// Withdraws an invitation.
    "invite.withdraw" CHANGES AS_ADMIN => inviting::close;
    /// Makes a share link. On Drive this turns on link sharing for the encrypted files.
    "link.create" CHANGES AS_ADMIN => inviting::create_link;
    /// The share links.
    "link.list" READS Membership => inviting::list_links;
    /// Closes a share link, named by its id or by the link itself.
    "link.revoke" CHANGES AS_ADMIN => inviting::close;
    /// What a link is for, without acting on it.
    "link.preview" READS Account => invitations_received::preview;
    /// Keeps an invitation, to answer later.
    "invitation.add" CHANGES Account => invitations_received::add;
    /// The invitations that this account has had.
    "invitation.list" READS Account => invitations_received::list;
    /// Accepts an invitation, and switches to the workspace.
    "invitation.accept" CHANGES Account => invitations_received::accept;
    /// Declines an invitation, and tells the inviter.
    "invitation.decline" CHANGES Account => invitations_received::decline;
    /// The people who have asked to join.
    "request.list" READS Membership => asking_to_join::list;
    /// Lets in someone who asked, if their safety code is the one that they gave you.
    "request.approve" CHANGES AS_ADMIN => asking_to_join::approve;
    /// Turns down someone who asked.
    "request.deny" CHANGES AS_ADMIN => asking_to_join::deny;
    /// Who did what, newest first.
    "activity" READS Membership => activity::list;
    /// Makes changes that were set aside count after all.
    "activity.take_in" CHANGES AS_ADMIN => activity::take_in;

    /// Whether there is a Google client and a sign-in.
    "drive.status" READS_HERE Account => drive_set_up::status;
    /// Takes the text of the client file from Google's console.
    "drive.set_client" CHANGES_HERE Account => drive_set_up::set_client;
    /// Signs in through the system browser.
    "drive.login" CHANGES_HERE Account => drive_set_up::login;
    /// Forgets the sign-in. It is not revoked, since that would sign out every device.
    "drive.logout" CHANGES_HERE Account => drive_set_up::logout;
    /// Opens the Picker for this workspace's files.
    "drive.pick" CHANGES_HERE Workspace => drive_set_up::pick;
    /// Tries each behaviour of Drive that sync relies on, then cleans up.
    "drive.check" READS_HERE Account => drive_set_up::check;
    /// The providers whose addresses are known.
    "provider.presets" READS Nothing => providers::presets;
    /// This person's model providers, without their keys.
    "provider.list" READS Account => providers::list;
    /// Adds a provider, or replaces one, and tests its key.
    "provider.add" CHANGES_HERE Account => providers::add;
    /// Erases a provider and its key.
    "provider.remove" CHANGES_HERE Account => providers::remove;
    /// Asks a provider for its models.
    "provider.models" CHANGES Account => providers::models;
    /// The MCP servers whose tools a chat may use.
    "mcp.list" READS_HERE Account => mcp_servers::list;
    /// Adds an MCP server, after starting it once to list its tools.
    "mcp.add" CHANGES_HERE Account => mcp_servers::add;
    /// Erases an MCP server's settings.
    "mcp.remove" CHANGES_HERE Account => mcp_servers::remove;
    /// Asks a model, and returns when its reply has ended. `reply` events carry it as it comes.
    "chat.send" CHANGES Write => asking::send;
    /// What `chat.send` would send.
    "chat.preview" READS_HERE Read => asking::preview;
    /// Stops the replies in a conversation. What has come is kept.
    "chat.stop" CHANGES Read => asking::stop;
    /// The tool calls that wait for an answer.
    "chat.approvals" READS Workspace => approvals::approvals;
    /// Allows or refuses a tool call.
    "chat.approve" CHANGES Workspace => approvals::approve;
    /// A conversation's contexts, prompts and sampling.
    "chat.settings" READS Read => chat_settings::settings;
    /// Changes a conversation's contexts, prompts, sampling or active branch.
    "chat.configure" CHANGES Write => chat_settings::configure;
    /// The built-in prompts and agents.
    "starter.list" READS Nothing => starters::list_starters;
    /// Makes an item of a built-in prompt or agent.
    "starter.copy" CHANGES Write => starters::copy_starter;
    /// The facts that are remembered, newest first.
    "memory.list" READS Read => facts::list;
    /// One fact.
    "memory.show" READS Read => facts::show;
    /// Adds a fact, or changes one.
    "memory.save" CHANGES Write => facts::save;
    /// What the facts are about.
    "memory.entities" READS Read => facts::entities;
    /// Renames an entity, or takes it off its facts.
    "memory.rename_entity" CHANGES Write => facts::rename_entity;
    /// Has a model take facts from a conversation's last messages.
    "memory.extract" CHANGES Write => facts::extract;
    /// What a question would recall into a conversation that every member reads.
    "memory.recall" READS Read => facts::recall;
    /// The agents.
    "agent.list" READS Read => setting_up::list_agents;
    /// One agent.
    "agent.show" READS Read => setting_up::show_agent;
    /// Makes an agent, or changes one.
    "agent.save" CHANGES Write => setting_up::save_agent;
    /// Runs an agent on a conversation now.
    "agent.run" CHANGES Write => setting_up::run_agent;
    /// The routines.
    "routine.list" READS Read => setting_up::list_routines;
    /// One routine.
    "routine.show" READS Read => setting_up::show_routine;
    /// Makes a routine, or changes one.
    "routine.save" CHANGES Write => setting_up::save_routine;
    /// Runs a routine now.
    "routine.run" CHANGES Write => setting_up::run_routine;
    /// Runs this member's routines that are due. The window and `serve` do so by themselves.
    "routine.run_due" CHANGES Write => setting_up::run_due;
    /// Lets one version of an agent or a routine spend this person's key.
    "automation.agree" CHANGES Read => setting_up::agree;
    /// The runs of agents and routines, newest first.
    "job.list" READS Read => job_list::list;
    /// The reminders, soonest first.
    "reminder.list" READS Read => reminders::list;
    /// One reminder.
    "reminder.show" READS Read => reminders::show;
    /// Makes a reminder, changes one, or marks it done.
    "reminder.save" CHANGES Write => reminders::save;
    /// Adds a file, or replaces one's content.
    "file.add" CHANGES Write => files::add;
    /// A preview of a file or an attachment.
    "file.read" READS Read => files::read;
    /// Writes a file or an attachment out, unencrypted.
    "file.save" READS_HERE Membership => files::save;
    /// A table's columns and rows.
    "table.show" READS Read => tables::show;
    /// Adds, changes or removes a column.
    "table.set_column" CHANGES Write => tables::set_column;
    /// Adds, changes or removes a row.
    "table.set_row" CHANGES Write => tables::set_row;
    /// Runs one SELECT over the tables that this member may read, each named by its title.
    "table.query" READS Read => tables::query;
    /// An item's comments, oldest first.
    "comment.list" READS Read => comments::comments;
    /// Comments on an item.
    "comment.add" CHANGES Write => comments::comment;
    /// Removes a comment.
    "comment.remove" CHANGES Write => comments::remove_comment;
    /// Adds a reaction to a message, or takes it back.
    "message.react" CHANGES Write => reactions::react;
    /// Clears an item's unread mark. For a conversation, others learn of it with this member's next change.
    "item.mark_read" READS_HERE Read => receipts::mark_read;
    /// Who may read and write an item, and why.
    "access.show" READS Read => item_access::show;
    /// Makes an item open, read-only, restricted or private.
    "access.set" CHANGES AS_VIEWER => item_access::set;
    /// This member's private area. It is made if need be.
    "access.private_area" CHANGES Write => item_access::private_area;
    /// Who would gain and lose if an item were moved to a folder.
    "access.preview_move" READS Write => item_access::preview_move;
    /// The grants on all that this member may read.
    "grant.list" READS Read => item_access::list;
    /// Grants an item to a member or a group, or changes their grant.
    "grant.set" CHANGES AS_VIEWER => item_access::grant;
    /// Revokes a grant.
    "grant.revoke" CHANGES AS_VIEWER => item_access::revoke;
    /// The groups and their members.
    "group.list" READS Membership => groups::list;
    /// Makes a group.
    "group.create" CHANGES AS_ADMIN => groups::create;
    /// Renames a group, or changes who is in it.
    "group.edit" CHANGES AS_ADMIN => groups::edit;
    /// Deletes a group, and with it its grants.
    "group.delete" CHANGES AS_ADMIN => groups::delete;
    /// Whether the window serves the local API, and where.
    "api.status" READS_HERE Account => local_api::status;
    /// Switches the window's local API on or off.
    "api.set" CHANGES_HERE Account => local_api::set;
    /// The local API's tokens.
    "token.list" READS_HERE Account => tokens::list_tokens;
    /// Makes a token for the local API.
    "token.create" CHANGES_HERE Account => tokens::create_token;
    /// Revokes a token.
    "token.revoke" CHANGES_HERE Account => tokens::revoke_token;
    /// What has changed since a cursor, here or by sync.
    "change.list" READS Workspace => change_feed::changes;
}
