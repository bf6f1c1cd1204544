//! Drive's calls on permissions.

use reqwest::Method;
use serde_json::{Value, json};

use crate::files::{ALL_DRIVES, text};
use crate::{Error, Result, Session};

/// Stands for anyone with the link, in place of an address.
pub(crate) const ANYONE: &str = "";

pub(crate) struct Permission {
    pub id: String,
    /// As the account spells it.
    pub email: String,
    pub role: String,
    pub pending_owner: bool,
}

impl Permission {
    pub fn may_write(&self) -> bool {
        !["reader", "commenter"].contains(&&*self.role)
    }
}

/// Gmail ignores dots, and what follows a plus.
pub fn plain_address(address: &str) -> String {
    match address.to_lowercase().split_once('@') {
        Some((user, "gmail.com" | "googlemail.com")) => {
            format!("{}@gmail.com", user.split('+').next().unwrap_or_default().replace('.', ""))
        }
        _ => address.to_lowercase(),
    }
}

impl Session {
    /// Those of single accounts, and the link's.
    pub(crate) fn permissions(&self, file: &str) -> Result<Vec<Permission>> {
        let query = [("fields", "nextPageToken,permissions(id,type,role,emailAddress,pendingOwner)"), ALL_DRIVES];
        let all = self.pages(&format!("/drive/v3/files/{file}/permissions"), &query, "permissions")?;
        let read = |it: &Value| Permission {
            id: text(&it["id"]),
            email: text(&it["emailAddress"]).to_lowercase(),
            role: text(&it["role"]),
            pending_owner: it["pendingOwner"] == true,
        };
        Ok(all.iter().filter(|it| it["type"] == "anyone" || it["emailAddress"].is_string()).map(read).collect())
    }

    pub(crate) fn permission_of(&self, file: &str, email: &str) -> Result<Option<Permission>> {
        Ok(self.permissions(file)?.into_iter().find(|it| plain_address(&it.email) == plain_address(email)))
    }

    /// An account's permissions have one id, whichever of its addresses is named. Empty if Drive will not say.
    pub(crate) fn permission_id(&self, email: &str) -> Result<String> {
        let email: String = url::form_urlencoded::byte_serialize(email.as_bytes()).collect();
        match self.json(Method::GET, &format!("/drive/v2/permissionIds/{email}"), &[], None) {
            Err(Error::NotVisible | Error::Refused { .. } | Error::ScopeNeeded(_)) => Ok(String::new()),
            answer => Ok(text(&answer?["id"])),
        }
    }

    /// Gives the permission's id. With no `mail`, the person is not told.
    pub(crate) fn make_writer(&self, file: &str, email: &str, mail: Option<&str>) -> Result<String> {
        let (body, query) = match email {
            ANYONE => (json!({"type": "anyone", "role": "writer", "allowFileDiscovery": false}), vec![ALL_DRIVES]),
            _ => (
                json!({"type": "user", "role": "writer", "emailAddress": email}),
                vec![mail.map_or(("sendNotificationEmail", "false"), |text| ("emailMessage", text)), ALL_DRIVES],
            ),
        };
        Ok(text(&self.json(Method::POST, &format!("/drive/v3/files/{file}/permissions"), &query, Some(&body))?["id"]))
    }

    pub(crate) fn change_permission(&self, file: &str, id: &str, to: &Value) -> Result<()> {
        let query = [ALL_DRIVES, ("transferOwnership", "true")];
        let query = &query[..if to["role"] == "owner" { 2 } else { 1 }];
        self.json(Method::PATCH, &format!("/drive/v3/files/{file}/permissions/{id}"), query, Some(to)).map(drop)
    }

    pub(crate) fn delete_permission(&self, file: &str, id: &str) -> Result<()> {
        self.json(Method::DELETE, &format!("/drive/v3/files/{file}/permissions/{id}"), &[ALL_DRIVES], None).map(drop)
    }
}
