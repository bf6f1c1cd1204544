//! Who is in a workspace, how they come in, and who may reach each item.
//!
//! It may use `runtime`, `syncing` and `workspaces`.

mod activity;
pub mod asking_to_join;
mod groups;
pub mod invitations_received;
mod inviting;
pub mod inviting_contacts;
mod item_access;
mod joining;
mod link_checking;
pub mod link_format;
mod members;
mod opened_link;
mod ownership;
mod replies;
mod setting_remote;

use crate::runtime::command::commands;

commands! {
    /// The link that the app was opened with, once.
    "link.take_opened" READS_HERE Account => opened_link::take_opened_link;
    /// Joins from an invitation or a share link, or follows a move, and switches to the workspace.
    "workspace.join" CHANGES Account => joining::join;
    /// Asks to join with only the files and no link.
    "workspace.request" CHANGES_HERE Account => asking_to_join::ask;
    /// Gives the workspace a remote: where its files already are, or a new one.
    "workspace.connect" CHANGES_HERE Workspace => setting_remote::connect;
    /// Shares the Drive files with the address in someone's reply, and tries again what Google has refused.
    "drive.share" CHANGES AS_ADMIN => replies::share;
    /// A link that invites no one, and gives members the Google client's present secret.
    "drive.link" CHANGES_HERE Membership => setting_remote::members_link;
    /// Offers the workspace to a member, whose device accepts at its next sync. That is for the owner. A former owner can still hand them the Drive files.
    "workspace.transfer" CHANGES AS_ADMIN => ownership::transfer;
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
}
