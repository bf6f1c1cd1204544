//! Placing packs and access records in a synced folder, where each file is written once.
//!
//! Small files are merged into larger ones of the next size, so the folder stays small and each byte is rewritten only
//! a few times. A file is removed only when files that outrank it hold all that it does. The ranking is the same on
//! every device, so two devices never each remove the file that the other relies on.

use std::collections::{BTreeMap, BTreeSet};

use coterie_keys::{Hash, random};
use coterie_store::SizedEntries;

use super::sync_loop::SyncRun;
use crate::error::Result;
use crate::remote::file_names::{ACCESS_SUFFIX, PACK_SUFFIX, name_prefix};
use crate::replica::inventory::{Condition, Known, Shelf};
use crate::replica::{Replica, newer_access};

const MAX_FILE_BYTES: u64 = 32 << 20;
/// Files of one size that are merged at once, and the size from which they no longer are.
const MERGE_COUNT: usize = 12;
const MERGE_BELOW_BYTES: u64 = 8 << 20;
/// A merged file may reach other devices later than a removal would, so spare files wait, unless they pile up.
const SPARE_FOR_MS: i64 = 60 * 60 * 1000;
const MOST_SPARE: usize = 24;
/// How many members take a chore on. If all who saw it at once did, each would then download what all the others made.
const CHOSEN: usize = 4;

fn rank(file: &Known) -> (bool, usize, &str) {
    (!file.outdated, file.count, &file.name)
}

impl SyncRun<'_> {
    pub fn name_prefix(&self) -> String {
        let member = self.replica.member;
        name_prefix(&member.workspace)
    }

    pub fn push_to_folder(&mut self, shelf: Shelf) -> Result<()> {
        let inventory = self.replica.inventory;
        let files = self.sound_files(shelf)?;
        let mut missing = inventory.unplaced(shelf)?;
        for outdated in files.iter().filter(|file| file.outdated) {
            missing.extend(inventory.only_in(outdated, files.iter().filter(|file| !file.outdated), -1)?);
        }
        self.write_files(shelf, missing)?;

        let is_due = |file: &Known| file.outdated || file.spare_since.is_some_and(|since| self.has_waited(since));
        if !self.in_doubt
            && (self.changed || files.iter().any(is_due))
            && self.replica.member.may_read(None)
            && !newer_access::awaits_update(self.replica)?
        {
            self.remove_spare(shelf)?;
            self.merge_small(shelf)?;
        }
        Ok(())
    }

    fn has_waited(&self, since: i64) -> bool {
        (self.replica.member.now() - since).abs() >= SPARE_FOR_MS
    }

    /// The lot is drawn again whenever the files change, so members who are away hold nothing up for long.
    fn is_chosen_to_tidy(&self, files: &[Known]) -> bool {
        let (me, access) = (self.replica.member.id(), self.replica.member.access());
        let members = access.state().members.values().filter(|member| member.role.is_some()).count();
        let names = BTreeSet::from_iter(files.iter().map(|file| file.name.as_bytes()));
        let lot = Hash::of("coterie chore", &Vec::from_iter(names.into_iter().chain([&me.0[..]])));
        u32::from_le_bytes(lot.prefix()) as usize % members.max(1) < CHOSEN
    }

    /// A file under a name of another program's is read, and otherwise left alone.
    fn sound_files(&self, shelf: Shelf) -> Result<Vec<Known>> {
        self.replica.inventory.files_where(|file| {
            let is_ours = file.name.ends_with(PACK_SUFFIX) || file.name.ends_with(ACCESS_SUFFIX);
            file.shelf == shelf && file.condition == Condition::Sound && (is_ours || file.outdated)
        })
    }

    fn write_files(&mut self, shelf: Shelf, mut entries: SizedEntries) -> Result<()> {
        let key = match shelf {
            Shelf::Packs if !entries.is_empty() => match self.pack_key()? {
                None => return Ok(()),
                key => key,
            },
            _ => None,
        };
        let suffix = if key.is_some() { PACK_SUFFIX } else { ACCESS_SUFFIX };
        let total = entries.len();
        while !entries.is_empty() {
            self.progress.report("Sending changes", (total - entries.len()) as u64, Some(total as u64))?;
            let (mut file, mut bytes) = (BTreeSet::new(), 0);
            while bytes < MAX_FILE_BYTES
                && let Some(next) = entries.pop_first()
            {
                bytes += next.1;
                file.insert(next);
            }
            self.upload(
                &format!("{}{}{suffix}", self.name_prefix(), hex::encode(random::<12>())),
                key.as_ref(),
                &file,
                None,
            )?;
        }
        Ok(())
    }

    fn merge_small(&mut self, shelf: Shelf) -> Result<()> {
        let mut sizes: BTreeMap<u32, Vec<Known>> = BTreeMap::new();
        for file in self
            .sound_files(shelf)?
            .into_iter()
            .filter(|file| file.spare_since.is_none() && file.size < MERGE_BELOW_BYTES)
        {
            sizes.entry((file.size / 2048).max(1).ilog(8)).or_default().push(file);
        }
        let is_due = |files: &Vec<Known>| files.len() >= MERGE_COUNT && self.is_chosen_to_tidy(files);
        let Some(files) = sizes.into_values().find(is_due) else { return Ok(()) };
        let mut entries = BTreeSet::new();
        for file in &files {
            entries.extend(self.replica.inventory.only_in(file, [], -1)?);
        }
        self.write_files(shelf, entries)
    }

    fn remove_spare(&mut self, shelf: Shelf) -> Result<()> {
        let Replica { member, inventory, .. } = self.replica;
        let mut files = self.sound_files(shelf)?;
        files.sort_by(|a, b| rank(b).cmp(&rank(a)));
        let (mut kept, mut spare, mut changed): (Vec<Known>, Vec<Known>, _) = (Vec::new(), Vec::new(), Vec::new());
        // A file that is known to be spare is looked through again only when some are about to be removed.
        let waiting = || files.iter().filter_map(|file| file.spare_since);
        let removes = files.iter().any(|file| file.outdated)
            || waiting().count() > MOST_SPARE
            || waiting().any(|since| self.has_waited(since));
        let needed = member.store.inventory().sole_holders()?;
        for mut file in files {
            if file.spare_since.is_some() && !removes {
                continue;
            }
            let is_spare = !needed.contains(&file.row)
                && inventory.only_in(&file, kept.iter().filter(|other| !other.outdated), 1)?.is_empty();
            let was_spare = file.spare_since.is_some();
            if is_spare != was_spare {
                file.spare_since = is_spare.then(|| member.now());
                changed.push(file.clone());
            }
            match is_spare {
                true if was_spare || file.outdated => spare.push(file),
                true => {}
                false => kept.push(file),
            }
        }
        if !changed.is_empty() {
            member.transaction(|| changed.iter().try_for_each(|file| inventory.update_file(file).map(drop)))?;
        }

        spare.sort_by_key(|file| file.spare_since);
        let piles_up = spare.len() > MOST_SPARE && self.is_chosen_to_tidy(&spare);
        let excess = if piles_up { spare.len() - MOST_SPARE / 2 } else { 0 };
        let mut removed = Vec::new();
        for (position, file) in spare.iter().enumerate() {
            // Erased text and retired keys do not wait.
            if position < excess || file.outdated || file.spare_since.is_some_and(|since| self.has_waited(since)) {
                match self.remote.remove(&file.name) {
                    Ok(()) => removed.push(file.row),
                    Err(error) if file.outdated => {
                        self.report.warn(format!("An outdated file could not be removed. {error}"))
                    }
                    Err(_) => {}
                }
            }
        }
        inventory.forget_files(|file| removed.contains(&file.row))
    }
}
