//! Making, finding, reading and deleting files.

use serde_json::{Value, json};

use crate::oauth::Caller;
use crate::permissions::rank;
use crate::state::{ANYONE, APP_DATA, FOLDER, random_id};
use crate::wire::{Answer, Request, Response, refuse};
use crate::{File, State};

const V3_DEFAULTS: &str = "kind,id,name,mimeType";

impl State {
    /// The file and the caller's role on it. Unshared, deleted and not yet picked all look alike.
    pub(crate) fn reach(&self, caller: &Caller, id: &str) -> Answer<(&File, String)> {
        let (file, mut roles) = (self.files.get(id).ok_or_else(|| refuse(404, "notFound"))?, self.roles(id));
        let has_key =
            file.resource_key.as_ref().is_none_or(|key| caller.resource_keys.contains(&format!("{id}/{key}")));
        let by_link = roles.remove(ANYONE).filter(|_| has_key);
        let is_known =
            file.grants.contains(&caller.grant()) || (self.settings.links_readable_unpicked && by_link.is_some());
        let role = roles.remove(&caller.email).into_iter().chain(by_link).max_by_key(|role| rank(role));
        let role = role.filter(|_| is_known).ok_or_else(|| refuse(404, "notFound"))?;
        caller.require_scope(file.parent.as_deref() == Some(APP_DATA))?;
        Ok((file, role))
    }

    pub(crate) fn reach_to_write(&mut self, caller: &Caller, id: &str) -> Answer<&mut File> {
        let (file, role) = self.reach(caller, id)?;
        if !file.grants.contains(&caller.grant()) {
            return Err(refuse(403, "appNotAuthorizedToFile"));
        }
        if rank(&role) < rank("writer") {
            return Err(refuse(403, "insufficientFilePermissions"));
        }
        self.files.get_mut(id).ok_or_else(|| refuse(404, "notFound"))
    }

    pub(crate) fn describe(&self, id: &str, request: &Request) -> Answer {
        match &self.files[id] {
            file if request.is_v2() => request.select(file.as_v2(id), Some("*")),
            file => request.select(file.as_v3(id), Some(V3_DEFAULTS)),
        }
    }

    pub(crate) fn generate_ids(&mut self, request: &Request) -> Answer {
        let count = request
            .query("count")
            .map_or(Some(10), |count| count.parse().ok())
            .filter(|count| (1..=1000).contains(count));
        let ids: Vec<String> = (0..count.ok_or_else(|| refuse(400, "invalid"))?).map(|_| random_id("1")).collect();
        self.unused_ids.extend(ids.clone());
        Ok(Response::json(&json!({"kind": "drive#generatedIds", "ids": ids})))
    }

    /// Names need not be unique.
    pub(crate) fn create(&mut self, caller: &Caller, request: &Request) -> Answer {
        let body = request.json();
        let parent = body["parents"][0].as_str().filter(|parent| *parent != "root");
        caller.require_scope(parent == Some(APP_DATA))?;
        if let Some(parent) = parent.filter(|parent| *parent != APP_DATA) {
            self.reach_to_write(caller, parent)?;
        }
        let id = match body["id"].as_str() {
            Some(id) if self.files.contains_key(id) => return Err(refuse(409, "fileIdInUse")),
            Some(id) => self.unused_ids.take(id).ok_or_else(|| refuse(400, "fileIdNotUsable"))?,
            None => random_id("1"),
        };
        let file = self.files.entry(id.clone()).or_default();
        file.name = body["name"].as_str().unwrap_or("Untitled").into();
        file.media_type = body["mimeType"].as_str().unwrap_or("application/octet-stream").into();
        (file.parent, file.owner, file.is_new) =
            (parent.map(String::from), caller.email.clone(), self.settings.lagging_listings);
        file.grants.insert(caller.grant());
        file.resource_key = self.settings.resource_keys.then(|| random_id("0-"));
        file.set_content(Vec::new());
        self.describe(&id, request)
    }

    /// Understands `trashed = false`, `name = '…'` and `'…' in parents`, joined by `and`.
    pub(crate) fn list(&self, caller: &Caller, request: &Request) -> Answer {
        let in_app_data = request.query("spaces") == Some(APP_DATA);
        caller.require_scope(in_app_data)?;
        let mut files: Vec<(&String, &File)> =
            self.files.iter().filter(|(id, _)| self.reach(caller, id).is_ok()).collect();
        files.retain(|(_, file)| {
            (file.parent.as_deref() == Some(APP_DATA)) == in_app_data
                && !(file.is_new && self.settings.lagging_listings)
        });
        for term in request.query("q").into_iter().flat_map(|query| query.split(" and ")) {
            match term.split('\'').map(str::trim).collect::<Vec<_>>()[..] {
                ["trashed = false" | "trashed=false"] => files.retain(|(_, file)| !file.trashed),
                ["name =", name, ""] => files.retain(|(_, file)| file.name == name),
                ["", parent, "in parents"] => files.retain(|(_, file)| file.parent.as_deref() == Some(parent)),
                _ => return Err(refuse(400, "invalid")),
            }
        }
        let all: Vec<Value> = files.into_iter().map(|(id, file)| file.as_v3(id)).collect();
        request.select(
            request.page("files", all, self.settings.page_size),
            Some(&format!("nextPageToken,files({V3_DEFAULTS})")),
        )
    }

    pub(crate) fn get(&self, caller: &Caller, id: &str, request: &Request) -> Answer {
        let file = self.reach(caller, id)?.0;
        if request.query("alt") != Some("media") {
            let (mut all, defaults) =
                if request.is_v2() { (file.as_v2(id), "*") } else { (file.as_v3(id), V3_DEFAULTS) };
            all["isAppAuthorized"] = file.grants.contains(&caller.grant()).into();
            return request.select(all, Some(defaults));
        }
        let content = file.content();
        let Some(range) = request.header("range") else {
            return Ok(Response { body: content.into(), ..Response::empty(200) });
        };
        let bounds = range.strip_prefix("bytes=").and_then(|range| range.split_once('-'));
        let part = bounds.and_then(|(first, last)| {
            content
                .get(first.parse().ok()?..last.parse().map_or(content.len(), |last: usize| content.len().min(last + 1)))
        });
        let part = part.filter(|part| !part.is_empty()).ok_or_else(|| refuse(416, "requestedRangeNotSatisfiable"))?;
        Ok(Response { body: part.into(), ..Response::empty(206) })
    }

    pub(crate) fn update(&mut self, caller: &Caller, id: &str, request: &Request) -> Answer {
        let (body, file) = (request.json(), self.reach_to_write(caller, id)?);
        if body["trashed"].is_boolean() && file.owner != caller.email {
            return Err(refuse(403, "insufficientFilePermissions"));
        }
        file.trashed = body["trashed"].as_bool().unwrap_or(file.trashed);
        file.name = body["name"].as_str().unwrap_or(&file.name).into();
        file.version += 1;
        self.describe(id, request)
    }

    pub(crate) fn delete(&mut self, caller: &Caller, id: &str) -> Answer {
        if self.reach(caller, id)?.0.owner != caller.email {
            return Err(refuse(403, "insufficientFilePermissions"));
        }
        self.require_children(caller, id)?;
        self.files.retain(|other, file| other != id && file.parent.as_deref() != Some(id));
        Ok(Response::empty(204))
    }

    pub(crate) fn require_children(&self, caller: &Caller, id: &str) -> Answer<()> {
        let is_foreign = |file: &File| file.parent.as_deref() == Some(id) && !file.grants.contains(&caller.grant());
        if self.files[id].media_type == FOLDER && self.files.values().any(is_foreign) {
            Err(refuse(403, "appNotAuthorizedToChild"))
        } else {
            Ok(())
        }
    }
}
