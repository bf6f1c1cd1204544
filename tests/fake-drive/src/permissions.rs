//! Sharing and ownership.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::State;
use crate::oauth::Caller;
use crate::state::{ANYONE, APP_DATA};
use crate::wire::{Answer, Request, Response, refuse};

fn permission_id(who: &str) -> String {
    if who == ANYONE { who.into() } else { hex::encode(who) }
}

fn holder(permission: &str) -> String {
    hex::decode(permission).map_or(permission.into(), |bytes| String::from_utf8_lossy(&bytes).into())
}

pub(crate) fn rank(role: &str) -> Option<usize> {
    ["reader", "commenter", "writer", "owner"].iter().position(|it| *it == role)
}

impl State {
    pub(crate) fn permission_id_of(&self, address: &str) -> Answer {
        let address =
            crate::wire::form(format!("a={}", address.replace('+', "%2B")).as_bytes()).remove("a").unwrap_or_default();
        Ok(Response::json(
            &json!({"kind": "drive#permissionId", "id": permission_id(&self.settings.account(&address))}),
        ))
    }

    /// Everyone's role on the file, with what it inherits from its folders.
    pub fn roles(&self, id: &str) -> BTreeMap<String, String> {
        let Some(file) = self.files.get(id) else { return BTreeMap::new() };
        let mut roles = file.parent.as_ref().map(|parent| self.roles(parent)).unwrap_or_default();
        roles.values_mut().filter(|role| *role == "owner").for_each(|role| *role = "writer".into());
        for (who, role) in &file.permissions {
            if roles.get(who).is_none_or(|inherited| rank(inherited) < rank(role)) {
                roles.insert(who.clone(), role.clone());
            }
        }
        roles.insert(file.owner.clone(), "owner".into());
        roles
    }

    fn permission(&self, id: &str, who: &str, role: &str) -> Value {
        let (kind, email) = if who == ANYONE { ("anyone", None) } else { ("user", Some(who)) };
        let pending = self.files[id].pending_owner.as_deref() == Some(who);
        json!({"kind": "drive#permission", "id": permission_id(who), "type": kind, "role": role, "emailAddress": email, "pendingOwner": pending})
    }

    pub(crate) fn list_permissions(&self, caller: &Caller, id: &str, request: &Request) -> Answer {
        let (file, mut roles) = (self.reach(caller, id)?.0, self.roles(id));
        roles.retain(|who, _| {
            !self.settings.late_inheritance || file.owner == *who || file.permissions.contains_key(who)
        });
        let all = roles.iter().map(|(who, role)| self.permission(id, who, role)).collect();
        request.select(
            request.page("permissions", all, self.settings.page_size),
            Some("nextPageToken,permissions(kind,id,type,role)"),
        )
    }

    /// A change of permissions moves the etag, though the content is the same.
    fn sharing(&mut self, caller: &Caller, id: &str) -> Answer<&mut crate::File> {
        if self.reach_to_write(caller, id)?.parent.as_deref() == Some(APP_DATA) {
            return Err(refuse(403, "notSupportedForAppDataFolderFiles"));
        }
        if !self.settings.child_blocks_only_creation {
            self.require_children(caller, id)?;
        }
        self.files
            .iter_mut()
            .filter(|(other, file)| *other == id || file.parent.as_deref() == Some(id))
            .for_each(|(_, file)| file.version += 1);
        self.reach_to_write(caller, id)
    }

    pub(crate) fn share(&mut self, caller: &Caller, id: &str, request: &Request) -> Answer {
        let body = request.json();
        let who = match (body["type"].as_str(), body["emailAddress"].as_str()) {
            (Some("anyone"), None) => ANYONE.to_owned(),
            (Some("user"), Some(email))
                if email.contains('@') && !self.settings.unshareable.iter().any(|other| other == email) =>
            {
                self.settings.account(email)
            }
            _ => return Err(refuse(400, "invalidSharingRequest")),
        };
        let role = body["role"]
            .as_str()
            .filter(|role| ["reader", "writer"].contains(role))
            .ok_or_else(|| refuse(400, "invalid"))?;
        let is_mailed = who != ANYONE && request.query("sendNotificationEmail") != Some("false");
        self.reach_to_write(caller, id)?;
        self.require_children(caller, id)?;
        let settings = &self.settings;
        match () {
            () if who == ANYONE && settings.no_links => return Err(refuse(403, "publishOutNotPermitted")),
            () if settings.no_outsiders && !settings.is_in_organisation(&who) => {
                return Err(refuse(403, "shareOutNotPermitted"));
            }
            () if settings.most_mails.is_some_and(|most| self.mails.len() >= most) => {
                return Err(refuse(403, "sharingRateLimitExceeded"));
            }
            () => self.sharing(caller, id)?.permissions.insert(who.clone(), role.into()),
        };
        if is_mailed && self.settings.mail_fails {
            return Err(refuse(400, "invalidSharingRequest"));
        }
        self.mails.extend(is_mailed.then(|| who.clone()));
        request.select(self.permission(id, &who, role), Some("kind,id,type,role"))
    }

    pub(crate) fn change_permission(
        &mut self,
        caller: &Caller,
        id: &str,
        permission: &str,
        request: &Request,
    ) -> Answer {
        let (body, who) = (request.json(), holder(permission));
        self.roles(id).get(&who).ok_or_else(|| refuse(404, "notFound"))?;
        let are_colleagues = [&who, &caller.email].iter().all(|it| self.settings.is_in_organisation(it));
        let needs_own = self.settings.pending_owner_needs_own;
        let file = self.sharing(caller, id)?;
        let is_accepted = who == caller.email && file.pending_owner.as_ref() == Some(&who);
        match body["role"].as_str().ok_or_else(|| refuse(400, "required"))? {
            "owner"
                if request.query("transferOwnership") == Some("true")
                    && (is_accepted || (are_colleagues && file.owner == caller.email)) =>
            {
                file.permissions.insert(std::mem::replace(&mut file.owner, who.clone()), "writer".into());
                file.pending_owner = None;
            }
            "owner" => return Err(refuse(403, "consentRequiredForOwnershipTransfer")),
            _ if body["pendingOwner"] == true && file.owner != caller.email => {
                return Err(refuse(403, "insufficientFilePermissions"));
            }
            _ if body["pendingOwner"] == true && are_colleagues => return Err(refuse(403, "forbidden")),
            _ if body["pendingOwner"] == true && needs_own && !file.permissions.contains_key(&who) => {
                return Err(refuse(403, "pendingOwnerWriterRequired"));
            }
            role => {
                file.permissions.insert(who.clone(), role.into());
                file.pending_owner = (body["pendingOwner"] == true).then(|| who.clone());
            }
        }
        request.select(self.permission(id, &who, &self.roles(id)[&who]), Some("kind,id,type,role"))
    }

    pub(crate) fn unshare(&mut self, caller: &Caller, id: &str, permission: &str) -> Answer {
        let (who, file) = (holder(permission), self.sharing(caller, id)?);
        if file.owner == who {
            return Err(refuse(403, "cannotRemoveOwner"));
        }
        match file.permissions.remove(&who) {
            Some(_) => Ok(Response::empty(204)),
            None if self.roles(id).contains_key(&who) => Err(refuse(403, "cannotModifyInheritedPermission")),
            None => Err(refuse(404, "notFound")),
        }
    }
}
