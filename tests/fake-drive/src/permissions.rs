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

impl State {
    /// Everyone's role on the file, with what it inherits from its folders.
    pub fn roles(&self, id: &str) -> BTreeMap<String, String> {
        let Some(file) = self.files.get(id) else { return BTreeMap::new() };
        let mut roles = file.parent.as_ref().map(|parent| self.roles(parent)).unwrap_or_default();
        roles.values_mut().filter(|role| *role == "owner").for_each(|role| *role = "writer".into());
        roles.extend(file.permissions.clone());
        roles.insert(file.owner.clone(), "owner".into());
        roles
    }

    fn permission(&self, id: &str, who: &str, role: &str) -> Value {
        let (kind, email) = if who == ANYONE { ("anyone", None) } else { ("user", Some(who)) };
        let pending = self.files[id].pending_owner.as_deref() == Some(who);
        json!({"kind": "drive#permission", "id": permission_id(who), "type": kind, "role": role, "emailAddress": email, "pendingOwner": pending})
    }

    pub(crate) fn list_permissions(&self, caller: &Caller, id: &str, request: &Request) -> Answer {
        self.reach(caller, id)?;
        let all = self.roles(id).iter().map(|(who, role)| self.permission(id, who, role)).collect();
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
        self.require_children(caller, id)?;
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
                email.to_lowercase()
            }
            _ => return Err(refuse(400, "invalidSharingRequest")),
        };
        let role = body["role"]
            .as_str()
            .filter(|role| ["reader", "writer"].contains(role))
            .ok_or_else(|| refuse(400, "invalid"))?;
        self.sharing(caller, id)?.permissions.insert(who.clone(), role.into());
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
        let file = self.sharing(caller, id)?;
        match body["role"].as_str().ok_or_else(|| refuse(400, "required"))? {
            "owner"
                if request.query("transferOwnership") == Some("true")
                    && who == caller.email
                    && file.pending_owner.as_ref() == Some(&who) =>
            {
                file.permissions.insert(std::mem::replace(&mut file.owner, who.clone()), "writer".into());
                file.pending_owner = None;
            }
            "owner" => return Err(refuse(403, "consentRequiredForOwnershipTransfer")),
            _ if body["pendingOwner"] == true && file.owner != caller.email => {
                return Err(refuse(403, "insufficientFilePermissions"));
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
