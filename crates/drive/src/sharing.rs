//! Bringing Drive's permissions into line with the workspace's members.
//!
//! Everyone gets edit access, viewers too, since joining writes to the access log. Roles are enforced by the devices.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::permissions::{ANYONE, Permission};
use crate::shares::called;
use crate::{Drive, Error, Result, Shares};

const INHERITED: [&str; 2] = ["cannotModifyInheritedPermission", "cannotDeletePermission"];

/// Who should be able to reach the files. Addresses that are in none of the sets are left alone.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Audience {
    pub invited: BTreeSet<String>,
    /// Of those, the accounts that members are using.
    pub in_use: BTreeSet<String>,
    /// As invited, unless they have been removed since.
    pub from_the_start: BTreeSet<String>,
    pub removed: BTreeSet<String>,
    pub anyone_with_the_link: bool,
}

/// What one run has to say, besides the [`Shares`]' own warnings.
#[derive(Debug, Default)]
pub struct Sharing {
    pub warnings: Vec<String>,
    /// Something failed that is to be tried again at the next sync.
    pub unfinished: bool,
}

/// The folder's permissions may reach its files late, and the files may have been shared one by one.
struct Present {
    /// `None` unless this account made or picked the folder.
    folder: Option<Vec<Permission>>,
    first_and_last: [Vec<Permission>; 2],
}

impl Present {
    fn all(&self) -> impl Iterator<Item = &Permission> {
        self.folder.iter().chain(&self.first_and_last).flatten()
    }

    fn lets_write(&self, shares: &Shares, email: &str) -> bool {
        let has = |all: &Vec<Permission>| all.iter().any(|it| shares.is_of(it, email) && it.may_write());
        self.folder.as_ref().is_some_and(has) || self.first_and_last.iter().all(has)
    }
}

impl Drive {
    fn present(&self) -> Result<Present> {
        let on = |file: Option<&String>| self.session.permissions(file.ok_or(Error::NotVisible)?);
        let folder = match on(self.location.folder.as_ref()) {
            Err(Error::NotVisible) => None,
            listed => Some(listed?),
        };
        let mut files = self.location.files.values();
        Ok(Present { folder, first_and_last: [on(files.next())?, on(files.next_back())?] })
    }

    /// Changes are made one at a time, since Drive keeps only the last of concurrent ones, and are read back.
    /// Access is given before any is taken, so that someone who came by link is never without.
    pub fn share_with(&self, audience: &Audience, message: &str, shares: &mut Shares, now: i64) -> Result<Sharing> {
        let (mut sharing, mut present) = (Sharing::default(), self.present()?);
        for email in [&audience.invited, &audience.from_the_start, &audience.removed].into_iter().flatten() {
            let id = match present.all().find(|it| shares.is_of(it, email)) {
                Some(permission) => permission.id.clone(),
                None if shares.ids.contains_key(email) => continue,
                None => self.session.permission_id(email)?,
            };
            shares.ids.insert(email.clone(), id);
        }
        let is_removed = |email: &&String| audience.removed.iter().any(|other| shares.are_one(email, other));
        let addresses = audience.invited.iter().chain(audience.from_the_start.iter().filter(|it| !is_removed(it)));
        let wanted: Vec<&str> =
            addresses.map(String::as_str).chain(audience.anyone_with_the_link.then_some(ANYONE)).collect();
        for email in &wanted {
            if present.lets_write(shares, email) || shares.holds_back(email, now) {
                continue;
            }
            let was_begun = present.first_and_last[0].iter().any(|it| shares.is_of(it, email) && it.may_write());
            let given = self.give(email, Some(message).filter(|_| !was_begun), present.folder.is_some(), &mut sharing);
            shares.ids.extend(given.clone().ok().map(|id| (email.to_string(), id)));
            // An error may mean only that the mail was not sent.
            present = self.present()?;
            let error = given.err().unwrap_or(Error::Changed);
            if !present.lets_write(shares, email) && !shares.note_refusal(email, &error, now) {
                sharing.unfinished = true;
                sharing.warnings.push(format!("The files could not be shared with {} yet. {error}", called(email)));
            }
        }
        let lacking: Vec<&str> = wanted.iter().copied().filter(|email| !present.lets_write(shares, email)).collect();
        shares.refused.retain(|email, _| lacking.contains(&&**email));
        let is_closing = !audience.anyone_with_the_link && present.lets_write(shares, ANYONE);
        shares.only_by_link =
            audience.in_use.iter().filter(|it| is_closing && lacking.contains(&it.as_str())).cloned().collect();

        let mut taken = BTreeSet::new();
        for email in audience.removed.iter().map(String::as_str).chain(shares.only_by_link.is_empty().then_some(ANYONE))
        {
            let is_due =
                |it: &&Permission| shares.is_of(it, email) && !wanted.iter().any(|other| shares.is_of(it, other));
            let Some(permission) = present.all().find(is_due).filter(|it| taken.insert(&it.id)) else { continue };
            let why = match self.take(&permission.id, present.folder.is_some()) {
                Ok(true) => continue,
                Ok(false) => "That comes from owning them, or from a folder above theirs. Change it in Drive.".into(),
                Err(error) => {
                    sharing.unfinished = true;
                    format!("Coterie will keep trying. {error}")
                }
            };
            let who = if email == ANYONE { "Anyone who has the link" } else { email };
            sharing.warnings.push(format!("{who} can still reach the encrypted files on Drive. {why}"));
        }
        Ok(sharing)
    }

    /// Gives the permission's id.
    fn give(&self, email: &str, mail: Option<&str>, sees_folder: bool, sharing: &mut Sharing) -> Result<String> {
        if let Some(folder) = self.location.folder.as_ref().filter(|_| sees_folder) {
            match self.session.make_writer(folder, email, mail) {
                Err(error) if error.has_reason("appNotAuthorizedToChild") => {
                    sharing.warnings.push(format!("{error} So the workspace's files were shared one by one."));
                }
                shared => return shared,
            }
        }
        let mut id = String::new();
        for (at, file) in self.location.files.values().enumerate() {
            match self.session.make_writer(file, email, mail.filter(|_| at == 0)) {
                Err(error) if at == 0 && error.has_reason("invalidSharingRequest") => {}
                shared => id = shared?,
            }
        }
        Ok(id)
    }

    /// False if the access is not Coterie's to take.
    fn take(&self, id: &str, sees_folder: bool) -> Result<bool> {
        let (folder, mut is_gone) = (self.location.folder.as_ref().filter(|_| sees_folder), true);
        let on = |file: &str| Ok::<_, Error>(self.session.permissions(file)?.into_iter().find(|it| it.id == id));
        for file in folder.into_iter().chain(self.location.files.values()) {
            match on(file)? {
                Some(permission) if permission.role == "owner" => is_gone = false,
                Some(_) => match self.session.delete_permission(file, id) {
                    Err(error) if sees_folder && error.has_any_reason(&INHERITED) => {}
                    Err(error) if error.has_any_reason(&INHERITED) => {
                        return Err(Error::Invalid("That needs their folder. Pick it too (`coterie drive pick`), or wait for the owner to sync.".into()));
                    }
                    deleted => deleted?,
                },
                None => {}
            }
        }
        match on(folder.or(self.location.files.values().next()).ok_or(Error::NotVisible)?)? {
            Some(_) if is_gone && !sees_folder => Err(Error::Changed),
            left => Ok(is_gone && left.is_none()),
        }
    }
}
