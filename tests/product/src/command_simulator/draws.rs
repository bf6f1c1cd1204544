//! Which steps there are, how often each is drawn, and which commands are left out.

use coterie_app::table::COMMANDS;

use super::steps::{account, asking, deleting, devices, joining, leaving, sharing, writing};
use super::turn::Turn;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Theme {
    Always,
    Notes,
    Records,
    Files,
    Imports,
    Chats,
    Trash,
    Access,
    People,
    Exits,
    Devices,
    Thefts,
    Oddments,
}

use Actor::{Admin, Anyone, Member};
use Theme::*;

/// Those that a seed may favour. One that is listed twice is favoured more often.
pub(super) const THEMES: [Theme; 14] =
    [Notes, Records, Files, Imports, Chats, Trash, Trash, Access, Access, People, Exits, Devices, Thefts, Oddments];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Actor {
    Anyone,
    /// Anyone, in a shared workspace.
    Member,
    /// Mostly its founder.
    Admin,
}

pub(super) struct Draw {
    /// The commands that it is there to try. A name in brackets is none.
    names: &'static [&'static str],
    pub theme: Theme,
    pub weight: u32,
    pub actor: Actor,
    /// Gives `None` if there was nothing to act on, or the command was refused.
    pub take: fn(&mut Turn) -> Option<()>,
}

macro_rules! draws {
    ($($theme:ident $weight:literal $actor:ident $($name:literal)+ => $take:path;)*) => {
        pub(super) static DRAWS: &[Draw] =
            &[$(Draw { names: &[$($name),+], theme: $theme, weight: $weight, actor: $actor, take: $take }),*];
    };
}

draws! {
    Always 0 Admin "workspace.create" "account.create" => joining::found;
    Always 0 Admin "(bring in)" => joining::bring_in;
    Always 0 Anyone "account.restore" "workspace.connect" => devices::add_device;
    Always 0 Admin "(narrow)" => sharing::narrow;
    Always 36 Anyone "sync.now" => devices::sync;
    Always 6 Anyone "(settle)" => devices::settle;
    Always 4 Anyone "(carry)" => devices::carry;
    Always 3 Member "(away)" => devices::go_away;
    Always 4 Anyone "(folder)" => writing::add_folder;
    Always 16 Anyone "item.add" => writing::add;
    Always 8 Anyone "item.edit" => writing::edit;
    Notes 8 Anyone "(edit)" => writing::edit;
    Notes 3 Anyone "item.restore" => deleting::restore_version;
    Notes 3 Anyone "conflict.resolve" => deleting::resolve;
    Notes 6 Anyone "item.copy" => sharing::copy;
    Records 5 Anyone "comment.add" => writing::comment;
    Records 4 Anyone "comment.remove" => deleting::remove_comment;
    Records 4 Anyone "table.set_row" => writing::set_row;
    Records 1 Anyone "table.set_column" => writing::add_column;
    Records 4 Anyone "message.add" => writing::say;
    Records 3 Anyone "message.react" => writing::react;
    Files 12 Anyone "file.add" => writing::add_file;
    Files 2 Anyone "table.from_file" => writing::make_table_of_file;
    Files 3 Anyone "workspace.switch" => devices::switch;
    Imports 12 Anyone "import" => writing::import;
    Chats 8 Anyone "chat.send" => asking::ask;
    Chats 3 Anyone "message.delete" "message.restore" => deleting::delete_message;
    Chats 2 Anyone "message.edit" => asking::revise_reply;
    Chats 2 Anyone "message.save_as_note" => asking::save_as_note;
    Chats 1 Anyone "window.keep" "window.resume" "inbox.mark_seen" => asking::leave_a_draft;
    Chats 4 Anyone "memory.extract" => asking::extract;
    Chats 2 Anyone "chat.configure" "chat.stop" => asking::configure;
    Chats 1 Anyone "memory.exclude" "memory.agree" => asking::steer_recall;
    Chats 2 Anyone "memory.save" "memory.rename_entity" => asking::save_fact;
    Chats 1 Anyone "agent.save" "agent.run" "automation.agree" => asking::run_agent;
    Chats 1 Anyone "routine.save" "routine.run" "routine.run_due" => asking::run_routine;
    Trash 12 Anyone "item.trash" => deleting::trash;
    Trash 3 Anyone "item.untrash" => deleting::untrash;
    Trash 6 Anyone "trash.empty" => deleting::empty_trash;
    Access 8 Admin "access.set" => sharing::set_access;
    Access 6 Admin "grant.set" => sharing::grant;
    Access 4 Member "(grant one's own)" => sharing::grant;
    Access 3 Admin "grant.revoke" => sharing::revoke;
    Access 6 Anyone "(move)" => sharing::move_item;
    Access 3 Admin "group.create" "group.edit" "group.delete" => sharing::change_group;
    People 5 Admin "invite.create" "member.add" "link.create" => joining::invite;
    People 4 Member "workspace.join" "invitation.add" "invitation.accept" "invitation.decline" => joining::answer;
    People 2 Admin "invite.withdraw" "link.revoke" => joining::withdraw;
    People 3 Admin "workspace.request" "request.approve" "request.deny" "account.rename" => joining::request;
    People 4 Admin "member.role" => leaving::set_role;
    People 3 Admin "workspace.transfer" => leaving::transfer;
    People 3 Admin "member.remove" => leaving::remove;
    Exits 4 Admin "(remove)" => leaving::remove;
    Exits 3 Member "workspace.leave" => leaving::leave;
    Exits 2 Member "workspace.forget" => leaving::forget;
    Exits 1 Admin "workspace.delete" => leaving::delete;
    Exits 3 Member "workspace.save_unsent" "workspace.dismiss_notice" => leaving::save_unsent;
    Exits 4 Admin "(invite back)" => joining::invite;
    Exits 2 Admin "activity.take_in" => leaving::take_in;
    Devices 5 Anyone "backup.create" => devices::back_up;
    Devices 5 Anyone "backup.restore" => devices::restore_backup;
    Devices 4 Anyone "repair" => devices::repair;
    Devices 1 Anyone "sync.repair" => devices::repair_remote;
    Devices 2 Member "(wipe)" => devices::wipe;
    Thefts 4 Anyone "account.replace" "account.follow" "account.rename_device" => devices::replace_account;
    Oddments 2 Anyone "token.create" "token.revoke" "api.set" => account::make_token;
    Oddments 2 Anyone "settings.set" => account::set_setting;
    Oddments 2 Anyone "profile.create" "profile.switch" "profile.rename" "profile.delete" => account::change_profile;
    Oddments 1 Anyone "provider.add" "provider.edit" "provider.models" "provider.remove" => account::replace_provider;
    Oddments 1 Anyone "account.unlock" => account::lock_and_unlock;
    Oddments 1 Anyone "reminder.save" "starter.copy" => writing::add_oddment;
    Oddments 1 Admin "workspace.edit" "member.edit" "access.private_area" => account::describe;
    Oddments 1 Admin "workspace.rotate_key" => leaving::rotate_key;
    Oddments 1 Admin "workspace.archive" "workspace.unarchive" => leaving::archive;
}

/// The commands that change something and are never drawn, each with the reason.
const EXEMPT: [(&str, &str); 14] = [
    ("drive.share", "It needs a workspace on Drive, and gives no one a key."),
    ("drive.link", "It needs a workspace on Drive, and invites no one."),
    ("drive.set_client", "It is for Drive alone, and touches no content."),
    ("drive.login", "It needs a browser and Google, and touches no content."),
    ("drive.logout", "It is for Drive alone, and touches no content."),
    ("drive.pick", "It needs a browser and a workspace on Drive."),
    ("storage.sign_in", "It needs a WebDAV or S3 server, and gives no one a key. The sync that follows is drawn."),
    ("storage.forget", "There is nothing to forget without a server."),
    ("mcp.add", "It starts another program, and touches no content."),
    ("mcp.remove", "There is nothing to remove without `mcp.add`."),
    ("memory.model_install", "It fetches a large file for this device, and touches no content."),
    ("memory.model_remove", "There is nothing to remove without `memory.model_install`."),
    ("chat.approve", "It answers a command that waits on another thread. The tool then runs a command that is drawn."),
    ("account.set_passphrase", "It is slow on purpose, and seals only the account's seed."),
];

pub(super) fn named(name: &str) -> &'static Draw {
    DRAWS.iter().find(|draw| draw.names.contains(&name)).unwrap()
}

pub fn drawn() -> impl Iterator<Item = &'static str> {
    DRAWS.iter().flat_map(|draw| draw.names).copied().filter(|name| !name.starts_with('('))
}

/// Where these lists and the command table disagree.
pub fn gaps() -> Vec<String> {
    let listed: Vec<&str> = drawn().chain(EXEMPT.map(|(name, _)| name)).collect();
    let missed = COMMANDS.iter().filter(|command| command.effect.changes && !listed.contains(&command.name));
    let unknown = listed.iter().filter(|name| COMMANDS.iter().all(|command| command.name != **name));
    let missed = missed.map(|command| format!("{} is neither drawn nor exempt", command.name));
    missed.chain(unknown.map(|name| format!("{name} is not a command"))).collect()
}
