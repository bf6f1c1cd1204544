//! Bringing Drive's permissions into line with the workspace's members.
//!
//! Everyone gets edit access, viewers too, since joining writes to the access log. Roles are enforced by the devices.

use std::collections::BTreeSet;

use reqwest::Method;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::files::{ALL_DRIVES, text};
use crate::{Drive, Error, Result};

/// Who should be able to reach the files. Addresses that are in neither set are left alone.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Audience {
    pub invited: BTreeSet<String>,
    pub removed: BTreeSet<String>,
    pub anyone_with_the_link: bool,
}

#[derive(Debug, Default)]
pub struct Sharing {
    pub warnings: Vec<String>,
    /// Something that may yet succeed did not, so this is to be run again.
    pub unfinished: bool,
}

struct Permission {
    id: String,
    /// `None` for anyone with the link.
    email: Option<String>,
    role: String,
    pending_owner: bool,
}

impl Drive {
    fn permissions(&self, file: &str) -> Result<Vec<Permission>> {
        let query = [("fields", "nextPageToken,permissions(id,type,role,emailAddress,pendingOwner)"), ALL_DRIVES];
        let all = self.session.pages(&format!("/drive/v3/files/{file}/permissions"), &query, "permissions")?;
        let read = |it: &Value| Permission {
            id: text(&it["id"]),
            email: (it["type"] != "anyone").then(|| text(&it["emailAddress"]).to_lowercase()),
            role: text(&it["role"]),
            pending_owner: it["pendingOwner"] == true,
        };
        Ok(all.iter().map(read).collect())
    }

    fn permission(&self, file: &str, email: Option<&str>) -> Result<Option<Permission>> {
        Ok(self.permissions(file)?.into_iter().find(|permission| permission.email.as_deref() == email))
    }

    fn any_file(&self) -> &str {
        self.location.files.values().next().map_or("", String::as_str)
    }

    /// The address of the account that owns the files, and whose quota they use.
    pub fn owner(&self) -> Result<Option<String>> {
        Ok(self
            .permissions(self.any_file())?
            .into_iter()
            .find(|permission| permission.role == "owner")
            .and_then(|owner| owner.email))
    }

    /// Changes are made one at a time, since Drive keeps only the last of concurrent ones, and are read back.
    /// Access is given before any is taken, so that someone who came by link is never without.
    pub fn share_with(&self, audience: &Audience, message: &str) -> Result<Sharing> {
        let mut sharing = Sharing::default();
        let (first, last) = (
            self.permissions(self.any_file())?,
            self.permissions(self.location.files.values().last().map_or("", String::as_str))?,
        );
        let has = |list: &[Permission], email: Option<&str>| {
            list.iter().any(|permission| permission.email.as_deref() == email)
        };
        let anyone = [None];
        let wanted = audience
            .invited
            .iter()
            .map(|email| Some(email.as_str()))
            .chain(anyone.into_iter().filter(|_| audience.anyone_with_the_link));
        for email in wanted.filter(|email| !has(&first, *email) || !has(&last, *email)) {
            if let Err(error) = self.give(email, message, &mut sharing) {
                sharing.unfinished |= !error.has_reason("invalidSharingRequest") && !error.has_reason("domainPolicy");
                sharing.warnings.push(format!(
                    "The files could not be shared with {}. {error}",
                    email.unwrap_or("anyone who has the link")
                ));
            }
        }
        let unwanted = audience
            .removed
            .iter()
            .map(|email| Some(email.as_str()))
            .chain(anyone.into_iter().filter(|_| !audience.anyone_with_the_link));
        for email in unwanted.filter(|email| has(&first, *email) || has(&last, *email)) {
            if let Err(error) = self.take(email) {
                sharing.unfinished = true;
                let who = email.unwrap_or("Anyone who has the link");
                sharing.warnings.push(format!(
                    "{who} can still reach the encrypted files on Drive. Coterie will keep trying. {error}"
                ));
            }
        }
        Ok(sharing)
    }

    fn give(&self, email: Option<&str>, message: &str, sharing: &mut Sharing) -> Result<()> {
        let create = |file: &str, notify: bool| {
            let (body, query) = match email {
                Some(email) if notify => {
                    (json!({"type": "user", "role": "writer", "emailAddress": email}), vec![("emailMessage", message)])
                }
                Some(email) => (
                    json!({"type": "user", "role": "writer", "emailAddress": email}),
                    vec![("sendNotificationEmail", "false")],
                ),
                None => (json!({"type": "anyone", "role": "writer", "allowFileDiscovery": false}), vec![]),
            };
            let query = [&query[..], &[ALL_DRIVES]].concat();
            self.session
                .json(Method::POST, &format!("/drive/v3/files/{file}/permissions"), &query, Some(&body))
                .map(drop)
        };
        match self.location.folder.as_ref().map_or(Err(Error::NotVisible), |folder| create(folder, true)) {
            Err(error) if error == Error::NotVisible || error.has_reason("appNotAuthorizedToChild") => {
                if error != Error::NotVisible {
                    sharing.warnings.push(format!("{error} So the workspace's files were shared one by one."));
                }
                self.location.files.values().enumerate().try_for_each(|(index, file)| create(file, index == 0))?;
            }
            shared => shared?,
        }
        self.permission(self.any_file(), email)?.map(drop).ok_or(Error::Changed)
    }

    fn take(&self, email: Option<&str>) -> Result<()> {
        for file in self.location.folder.iter().chain(self.location.files.values()) {
            match self.permission(file, email) {
                Ok(Some(permission)) => {
                    self.session.json(
                        Method::DELETE,
                        &format!("/drive/v3/files/{file}/permissions/{}", permission.id),
                        &[ALL_DRIVES],
                        None,
                    )?;
                }
                // Only those who made or picked the folder can see it.
                Err(Error::NotVisible) if Some(file) == self.location.folder.as_ref() => {}
                found => drop(found?),
            }
        }
        self.permission(self.any_file(), email)?.map_or(Ok(()), |_| Err(Error::Changed))
    }

    /// The first of the two steps in which ownership moves between personal accounts.
    pub fn offer_ownership(&self, email: &str) -> Result<()> {
        self.change_each(email, |_| true, &[], &json!({"role": "writer", "pendingOwner": true}))
    }

    pub fn accept_ownership(&self, own_email: &str) -> Result<()> {
        self.change_each(
            own_email,
            |permission| permission.pending_owner,
            &[("transferOwnership", "true")],
            &json!({"role": "owner"}),
        )
    }

    fn change_each(
        &self,
        email: &str,
        is_due: impl Fn(&Permission) -> bool,
        query: &[(&str, &str)],
        body: &Value,
    ) -> Result<()> {
        for file in self.location.files.values().chain(&self.location.folder) {
            let permission = match self.permission(file, Some(email)) {
                Err(Error::NotVisible) if Some(file) == self.location.folder.as_ref() => continue,
                found => found?.ok_or_else(|| Error::Invalid(format!("The files are not shared with {email}.")))?,
            };
            if permission.role != "owner" && is_due(&permission) {
                let path = format!("/drive/v3/files/{file}/permissions/{}", permission.id);
                self.session.json(Method::PATCH, &path, &[query, &[ALL_DRIVES]].concat(), Some(body))?;
            }
        }
        Ok(())
    }
}
