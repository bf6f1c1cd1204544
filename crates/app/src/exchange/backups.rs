//! Encrypted backups: a zip of the files that a synced folder would hold.

use std::fs::File;
use std::io;

use coterie_access::Role;
use coterie_content::audience;
use coterie_content::view::description;
use coterie_content::view::settings::{self, MCP_SERVER, PROVIDER};
use coterie_device::registry::Entry;
use coterie_sync::{Folder, Progress, Report, workspaces_at};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use crate::resources::writing_out;
use crate::runtime::indexing;
use crate::runtime::prelude::*;
use crate::runtime::shapes::AtPath;
use crate::syncing::{saving_to_personal, workspace_list};
use crate::workspaces::listing::Workspace;

/// API keys and storage passwords never enter an export, even an encrypted one.
pub fn create(call: &Call, args: AtPath) -> Result<AtPath> {
    let space = call.space()?;
    call.report("Backing up", 0, None)?;
    let left_out: Vec<_> = if space.entry.is_personal() {
        [settings::items(space, PROVIDER)?, settings::items(space, MCP_SERVER)?]
            .concat()
            .iter()
            .map(|item| item.id)
            .collect()
    } else {
        Vec::new()
    };
    audience::keep_in_step(space)?;
    if space.may_write(None) {
        space.workspace.sealing_key(None)?;
    }
    writing_out::write_whole(args.path.as_ref(), |out| {
        let (mut zip, options) = (
            ZipWriter::new(out),
            SimpleFileOptions::default().compression_method(CompressionMethod::Stored).large_file(true),
        );
        space.workspace.back_up(&left_out, |name, path| {
            zip.start_file(name, options).map_err(io::Error::from)?;
            Result::<()>::Ok(io::copy(&mut File::open(path)?, &mut zip).map(drop)?)
        })?;
        Ok(zip.finish().map(drop).map_err(io::Error::from)?)
    })?;
    Ok(args)
}

fn unpack(path: &str, to: &std::path::Path) -> zip::result::ZipResult<()> {
    let mut zip = ZipArchive::new(io::BufReader::new(File::open(path)?))?;
    for index in 0..zip.len() {
        let mut member = zip.by_index(index)?;
        let name = String::from_utf8_lossy(member.name_raw()).into_owned();
        let is_plain =
            !name.starts_with('.') && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b".-".contains(&byte));
        if is_plain
            && member.compression() == CompressionMethod::Stored
            && [".access", ".pack", ".blob"].iter().any(|suffix| name.ends_with(suffix))
        {
            io::copy(&mut member, &mut File::create(to.join(name))?)?;
        }
    }
    Ok(())
}

#[derive(Serialize, TS, JsonSchema)]
pub struct Restored {
    #[serde(flatten)]
    pub workspace: Workspace,
    /// Changes that this device did not have.
    pub received: u64,
    pub warnings: Vec<String>,
}

pub fn restore(call: &Call, args: AtPath) -> Result<Restored> {
    let account = call.account()?;
    let unpacked = tempfile::tempdir_in(&account.home)?;
    let no_backup =
        |cause: &str| ErrorCode::Invalid.because(format!("{} is not a whole Coterie backup{cause}.", args.path));
    unpack(&args.path, unpacked.path()).map_err(|error| no_backup(&format!(" ({error})")))?;
    let folder = Folder(unpacked.path().into());
    let id = workspaces_at(&folder)?.pop_first().ok_or_else(|| no_backup(""))?;

    let old = "This backup was made before the account was replaced, and opens with the old recovery phrase only. Restore that account in another data directory, and export from there.";
    ErrorCode::Forbidden.unless(!account.former_personal_ids.contains(&id), old)?;
    let known = account.entry_by_id(id)?;
    let entry = known.clone().unwrap_or_else(|| Entry::new(id, String::new(), String::new(), Role::Member, None));
    let mut space = Space::open(call.app, entry)?;
    space.workspace.pull_access(&folder)?;
    match space.workspace.own_membership(&account.seed) {
        Some(salt) => saving_to_personal::become_member(&mut space, salt)?,
        None if known.is_some() => {}
        None => {
            saving_to_personal::give_up_open(call.app, &space)?;
            return Err(ErrorCode::Forbidden.because("This backup does not open with this account. Restore the account that made it from its recovery phrase first."));
        }
    }
    if known.is_none() {
        space.entry.name = description::of(&space).name.unwrap_or_default();
        space.entry = account.register(space.entry.clone())?;
        workspace_list::adopt_place(&space)?;
    }
    let mut report: Report = space.workspace.pull(&folder, call)?;
    space.workspace.forget_remote()?;
    audience::keep_in_step(&space)?;
    report.warnings.extend(saving_to_personal::hand_over(&space)?.told());
    if known.is_some() {
        report.warnings.extend(saving_to_personal::restore_the_rest(&space, &folder)?);
    }
    // This removes erased files from the unpacked backup, so it comes last.
    space.workspace.sync_blobs(&folder, &mut report)?;
    workspace_list::update_registry(&space, None)?;
    indexing::finish(&space, call)?;
    space.announce();
    Ok(Restored { workspace: Workspace::of(&space)?, received: report.received, warnings: report.warnings })
}
