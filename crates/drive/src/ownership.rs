//! Moving the ownership of a workspace's files, and with it whose quota they use.

use serde_json::json;

use crate::permissions::{Permission, plain_address};
use crate::{Drive, Error, Result};

impl Drive {
    /// The address of the account that owns the files.
    pub fn owner(&self) -> Result<Option<String>> {
        let all = self.session.permissions(self.location.files.values().next().ok_or(Error::NotVisible)?)?;
        Ok(all.into_iter().find(|permission| permission.role == "owner").map(|owner| owner.email))
    }

    /// The files, and their folder if this account sees it, that `email` does not own. Each has their permission on it.
    fn not_owned_by(&self, email: &str) -> Result<Vec<(&str, Option<Permission>)>> {
        let mut all = Vec::new();
        for file in self.location.files.values().chain(&self.location.folder) {
            match self.session.permission_of(file, email) {
                Err(Error::NotVisible) if Some(file) == self.location.folder.as_ref() => {}
                found => all.push((file.as_str(), found?)),
            }
        }
        all.retain(|(_, permission)| permission.as_ref().is_none_or(|it| it.role != "owner"));
        Ok(all)
    }

    /// Within an organisation this hands the files over. Otherwise it offers them, and they have yet to be accepted.
    pub fn offer_ownership(&self, email: &str) -> Result<()> {
        let mut needs_consent = plain_address(email).ends_with("@gmail.com");
        for (file, _) in self.not_owned_by(email)? {
            // A permission that is only inherited from the folder may not do.
            let id = self.session.make_writer(file, email, None)?;
            if !needs_consent {
                match self.session.change_permission(file, &id, &json!({"role": "owner"})) {
                    Err(Error::Refused { .. }) => needs_consent = true,
                    moved => moved?,
                }
            }
            if needs_consent {
                self.session.change_permission(file, &id, &json!({"role": "writer", "pendingOwner": true}))?;
            }
        }
        Ok(())
    }

    pub fn accept_ownership(&self, own_email: &str) -> Result<()> {
        for (file, permission) in self.not_owned_by(own_email)? {
            if let Some(offer) = permission.filter(|it| it.pending_owner) {
                self.session.change_permission(file, &offer.id, &json!({"role": "owner"}))?;
            }
        }
        Ok(())
    }
}
