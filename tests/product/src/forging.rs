//! What a modified client can do: sign anything, and try every key on everything.

use coterie_access::{Action, Keyring, Log, Record, bundle};
use coterie_keys::{Hash, Identity, ScopeKey};
use coterie_model::{Fields, Id, Revision};
use coterie_store::Sealable;
use coterie_sync::Workspace;
use coterie_sync::batch::{Header, Links, Operation, Parcel, Part, body_hash, open_body, position, seal_body};
use coterie_sync::pack::{self, Label, Reader};

use crate::World;

pub fn any_key(workspace: &Workspace) -> ScopeKey {
    workspace.access().keys().latest(None)[0].clone()
}

/// A record on this member's heads, made past their own device's check.
pub fn record(workspace: &Workspace, action: Action) -> Record {
    Record::sign(
        &workspace.me,
        workspace.id,
        workspace.access().log.heads().to_vec(),
        workspace.now(),
        Some(Vec::new()),
        action,
    )
}

/// A batch of one part. `make` is given the position to seal under, and gives the operation and the body.
pub fn batch(
    workspace: &Workspace,
    item: Id,
    make: impl FnOnce(&Hash) -> (Operation, Option<Vec<u8>>),
) -> (Header, Parcel) {
    let (home, links) = (
        workspace.store.home(item).unwrap(),
        Links { batches: Vec::new(), access: workspace.access().log.heads().to_vec() },
    );
    let (operation, body) = make(&position(&workspace.id, &workspace.me.id(), &links, 0, item, home.place));
    let parts = vec![Part { item, place: home.place, origin: home.origin, operation }];
    let header = Header {
        workspace: workspace.id,
        author: workspace.me.id(),
        device: [9; 8],
        at: workspace.now(),
        links,
        parts,
    };
    let parcel = Parcel { signed: header.sign(&workspace.me), bodies: vec![body.map(Into::into)] };
    (header, parcel)
}

pub fn writing(key: &ScopeKey, sealed: Vec<u8>) -> (Operation, Option<Vec<u8>>) {
    (Operation::Write { key: key.id(), body: body_hash(&sealed), blobs: Vec::new() }, Some(sealed))
}

/// A batch that sets fields of an item, on top of its present version if it has one.
pub fn edit(workspace: &Workspace, item: Id, set: Fields) -> (Header, Parcel) {
    let parents = workspace.store.item(item).unwrap().map(|item| item.heads).unwrap_or_default();
    let data = String::from_utf8(Revision { parents, set, ..Revision::default() }.encode()).unwrap();
    let (key, revision) = (any_key(workspace), Sealable { record: None, at: workspace.now(), by: None, data });
    batch(workspace, item, |position| writing(&key, seal_body(&key, position, &[revision])))
}

impl World {
    /// Adds a file to a folder. On Drive it replaces the fixed one, whose content honest devices then put back.
    pub fn plant(&self, suffix: &str, fixed: &str, bytes: Vec<u8>) {
        match self.drive.state().files.values_mut().find(|file| file.name == fixed) {
            Some(file) => file.set_content(bytes),
            None => std::fs::write(self.folder().join(format!("{}{suffix}", Id::random())), bytes).unwrap(),
        }
    }

    pub fn plant_records(&self, workspace: &Workspace, records: &[Record]) {
        self.plant(
            ".access",
            "access.log",
            bundle::encode(&workspace.id, records.iter().map(Record::encode).collect()),
        );
    }

    pub fn plant_batches(&self, workspace: &Workspace, parcels: Vec<Parcel>) {
        let file = tempfile::NamedTempFile::new().unwrap();
        pack::write(file.path(), &workspace.id, &any_key(workspace), parcels.into_iter().map(Ok)).unwrap();
        self.plant(".pack", "recent-2.db", std::fs::read(file.path()).unwrap());
    }

    /// All the text in the remote's files that these identities' keys open.
    pub fn readable_by(&self, workspace: Hash, identities: &[&Identity]) -> String {
        let files = self.remote_files();
        let mut log = Log::new(workspace);
        log.extend(files.iter().flat_map(|(_, bytes)| bundle::decode(bytes)).flat_map(|(_, records)| records));
        let mut keyring = Keyring::default();
        identities.iter().for_each(|identity| keyring.gather(&log, identity));

        let (mut parcels, copy) = (Vec::new(), tempfile::NamedTempFile::new().unwrap());
        for (label, bytes) in files.iter().filter_map(|(_, bytes)| Some((Label::read(bytes, &workspace).ok()?, bytes)))
        {
            std::fs::write(copy.path(), bytes).unwrap();
            if let Some(mut reader) = keyring.all().find_map(|(_, key)| Reader::open(copy.path(), key, label)) {
                parcels.extend(std::iter::from_fn(|| reader.more().ok().filter(|some| !some.is_empty())).flatten());
            }
        }
        opened(&parcels, &keyring)
    }
}

/// All the text in these batches that any key of the keyring opens.
pub fn opened(parcels: &[Parcel], keyring: &Keyring) -> String {
    let mut text = String::new();
    for parcel in parcels {
        let (header, _) = Header::decode(&parcel.signed).unwrap();
        for (index, (part, body)) in header.parts.iter().zip(&parcel.bodies).enumerate() {
            let position = position(&header.workspace, &header.author, &header.links, index, part.item, part.place);
            let revisions =
                body.as_ref().and_then(|body| keyring.all().find_map(|(_, key)| open_body(key, &position, body)));
            text.extend(revisions.into_iter().flatten().map(|revision| revision.data));
        }
    }
    text
}
