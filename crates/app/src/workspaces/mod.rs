//! Making, listing, switching, administering and leaving workspaces.
//!
//! It may use `runtime`, `account` and `syncing`.

mod administering;
mod creating;
mod leaving;
pub mod listing;
mod settings;
pub mod switching;

use crate::runtime::command::commands;

commands! {
    /// Personal settings, with the workspace's own laid over them. A token for one workspace gets only its own.
    "settings.get" READS Workspace => settings::get;
    /// Sets a personal setting or, with `shared`, the workspace's. A null value removes it.
    "settings.set" CHANGES Workspace => settings::set;
    /// The personal workspace and the shared ones.
    "workspace.list" READS Account => listing::list;
    /// One workspace, with what this member may do in it.
    "workspace.show" READS Workspace => listing::show;
    /// Makes a shared workspace, and switches to it.
    "workspace.create" CHANGES Account => creating::create;
    /// Makes a workspace the active one.
    "workspace.switch" CHANGES_HERE Account => switching::switch;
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
    /// Deletes the workspace for everyone.
    "workspace.delete" CHANGES AS_OWNER => leaving::delete;
    /// Drops the workspace from this device, after saving unsent work to the personal one.
    "workspace.forget" CHANGES_HERE Workspace => leaving::forget;
    /// Copies unsent work to the personal workspace.
    "workspace.save_unsent" CHANGES Workspace => leaving::save_unsent;
    /// Clears the workspace's notice.
    "workspace.dismiss_notice" CHANGES Workspace => leaving::dismiss_notice;
}
