//! Drive's calls on files, other than uploads.

use std::io::{Read, Write};

use md5::{Digest, Md5};
use reqwest::Method;
use serde_json::{Value, json};

use crate::{Error, Result, Session};

pub(crate) const FOLDER_TYPE: &str = "application/vnd.google-apps.folder";
pub(crate) const APP_DATA_FOLDER: &str = "appDataFolder";
pub(crate) const ALL_DRIVES: (&str, &str) = ("supportsAllDrives", "true");
pub(crate) const METADATA: (&str, &str) = ("fields", "etag,title,md5Checksum,fileSize,description,labels/trashed");

#[derive(Clone, Debug)]
pub(crate) struct Metadata {
    pub etag: String,
    pub name: String,
    pub md5: String,
    pub size: u64,
    pub description: String,
    pub trashed: bool,
}

pub(crate) fn text(value: &Value) -> String {
    value.as_str().unwrap_or_default().to_owned()
}

impl Metadata {
    pub fn read(file: &Value) -> Result<Self> {
        // A proxy's or a portal's page must not pass for an empty file.
        if !file["etag"].is_string() {
            return Err(Error::Unreachable("its answer could not be read".into()));
        }
        Ok(Self {
            etag: text(&file["etag"]),
            name: text(&file["title"]),
            md5: text(&file["md5Checksum"]),
            size: text(&file["fileSize"]).parse().unwrap_or_default(),
            description: text(&file["description"]),
            trashed: file["labels"]["trashed"] == true,
        })
    }
}

/// Copies all of `from` and gives its MD5, which is what Drive describes content by.
pub(crate) fn copy_hashing(from: &mut dyn Read, to: &mut dyn Write) -> std::io::Result<String> {
    let (mut hasher, mut buffer) = (Md5::new(), vec![0; 64 << 10]);
    loop {
        match from.read(&mut buffer)? {
            0 => return Ok(hex::encode(hasher.finalize())),
            length => {
                hasher.update(&buffer[..length]);
                to.write_all(&buffer[..length])?;
            }
        }
    }
}

impl Session {
    pub fn email(&self) -> Result<String> {
        let about = self.json(Method::GET, "/drive/v3/about", &[("fields", "user(emailAddress)")], None)?;
        Ok(text(&about["user"]["emailAddress"]).to_lowercase())
    }

    /// From v2, because only v2 has the etag that a conditional write needs.
    pub(crate) fn metadata(&self, id: &str) -> Result<Metadata> {
        Metadata::read(&self.json(Method::GET, &format!("/drive/v2/files/{id}"), &[METADATA, ALL_DRIVES], None)?)
    }

    /// `None` where this account cannot read it at all. One that is shared by link may be readable, and no more.
    pub(crate) fn is_granted(&self, id: &str) -> Result<Option<bool>> {
        match self.json(
            Method::GET,
            &format!("/drive/v3/files/{id}"),
            &[("fields", "id,isAppAuthorized"), ALL_DRIVES],
            None,
        ) {
            Err(Error::NotVisible) => Ok(None),
            file => Ok(Some(file?["isAppAuthorized"] != false)),
        }
    }

    pub(crate) fn new_ids(&self, count: usize, space: &str) -> Result<Vec<String>> {
        let answer = self.json(
            Method::GET,
            "/drive/v3/files/generateIds",
            &[("count", &count.to_string()), ("space", space)],
            None,
        )?;
        let ids: Vec<String> = answer["ids"].as_array().into_iter().flatten().map(text).collect();
        if ids.len() == count { Ok(ids) } else { Err(Error::Unreachable("it gave too few ids".into())) }
    }

    /// Makes an empty file or a folder under an id chosen beforehand, so that a retry makes no twin. Gives its resource
    /// key, if it has one.
    pub(crate) fn create(
        &self,
        id: &str,
        name: &str,
        media_type: &str,
        parent: Option<&str>,
    ) -> Result<Option<String>> {
        let body = json!({"id": id, "name": name, "mimeType": media_type, "parents": Vec::from_iter(parent)});
        let query = [("fields", "id,resourceKey"), ALL_DRIVES];
        let file = match self.json(Method::POST, "/drive/v3/files", &query, Some(&body)) {
            Err(Error::Exists) => self.json(Method::GET, &format!("/drive/v3/files/{id}"), &query, None),
            made => made,
        }?;
        Ok(file["resourceKey"].as_str().map(String::from))
    }

    pub(crate) fn delete(&self, id: &str) -> Result<()> {
        match self.json(Method::DELETE, &format!("/drive/v3/files/{id}"), &[ALL_DRIVES], None) {
            Err(Error::NotVisible) => Ok(()),
            deleted => deleted.map(drop),
        }
    }

    /// Every page of a listing. A page can be empty before the end.
    pub(crate) fn pages(&self, path: &str, query: &[(&str, &str)], list: &str) -> Result<Vec<Value>> {
        let (mut all, mut token) = (Vec::new(), None::<String>);
        loop {
            let query: Vec<(&str, &str)> =
                query.iter().copied().chain(token.as_deref().map(|token| ("pageToken", token))).collect();
            let mut page = self.json(Method::GET, path, &query, None)?;
            all.extend(page[list].as_array_mut().map(std::mem::take).unwrap_or_default());
            token = page["nextPageToken"].as_str().map(String::from);
            if token.is_none() {
                return Ok(all);
            }
        }
    }

    /// The ids and names of the files in the hidden app data folder.
    pub(crate) fn app_data(&self) -> Result<Vec<(String, String)>> {
        let query = [("spaces", APP_DATA_FOLDER), ("q", "trashed = false"), ("fields", "nextPageToken,files(id,name)")];
        Ok(self
            .pages("/drive/v3/files", &query, "files")?
            .iter()
            .map(|file| (text(&file["id"]), text(&file["name"])))
            .collect())
    }

    /// Gives the MD5 of what came.
    pub(crate) fn download(&self, id: &str, range: Option<(u64, u64)>, to: &mut dyn Write) -> Result<String> {
        let mut response = self.send(Method::GET, &format!("/drive/v3/files/{id}"), |request| {
            let request = request.query(&[("alt", "media"), ALL_DRIVES]);
            match range {
                Some((offset, length)) => request.header("Range", format!("bytes={offset}-{}", offset + length - 1)),
                None => request,
            }
        })?;
        Ok(copy_hashing(&mut response, to)?)
    }
}
