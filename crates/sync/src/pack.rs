//! A pack: a SQLCipher file of batches.
//!
//! SQLCipher leaves a file's first 16 bytes, its salt, in the clear. A pack uses them as its label: a mark (3 bytes),
//! the format version (1), the start of the workspace's id (2) and of the key's (4), a nonce (4) and a check (2). The
//! file's key derives from the label, so a label cannot be changed or lent to another file.

use std::path::Path;

use coterie_keys::{Hash, KeyId, ScopeKey, random};
use rusqlite::config::DbConfig;
use rusqlite::{Connection, OpenFlags};

use crate::batch::{MAX_PARTS, Parcel};
use crate::error::Result;

pub const MARK: &[u8; 3] = b"CTP";
const VERSION: u8 = 1;
const SCHEMA: &str = "CREATE TABLE batches (parcels BLOB)";
/// Batches share rows of about this size, which wastes less of each page than a row each.
const ROW_BYTES: usize = 1 << 20;
const MAX_ROW_BYTES: i64 = 256 << 20;

#[derive(Clone, Copy)]
pub struct Label([u8; 16]);

#[derive(Debug, PartialEq)]
pub enum Misfit {
    Damaged,
    Newer,
    OtherWorkspace,
}

fn check(label: &[u8; 16]) -> [u8; 2] {
    Hash::of("coterie pack label", &[&label[..14]]).prefix()
}

impl Label {
    fn new(workspace: &Hash, key: &KeyId) -> Self {
        let mut label = [0; 16];
        label[..14].copy_from_slice(&[&MARK[..], &[VERSION], &workspace.0[..2], &key.0[..4], &random::<4>()].concat());
        let check = check(&label);
        label[14..].copy_from_slice(&check);
        Self(label)
    }

    pub fn read(start: &[u8], workspace: &Hash) -> Result<Self, Misfit> {
        let label = start.first_chunk().filter(|label| label.starts_with(MARK) && label.ends_with(&check(label)));
        match label.ok_or(Misfit::Damaged)? {
            label if label[4..6] != workspace.0[..2] => Err(Misfit::OtherWorkspace),
            label if label[3] > VERSION => Err(Misfit::Newer),
            label if label[3] < VERSION => Err(Misfit::Damaged),
            label => Ok(Self(*label)),
        }
    }

    /// The start of the id of the key that opens the pack.
    pub fn key(&self) -> [u8; 4] {
        [self.0[6], self.0[7], self.0[8], self.0[9]]
    }
}

fn connect(path: &Path, flags: OpenFlags, key: &ScopeKey, label: Label) -> rusqlite::Result<Connection> {
    coterie_store::set_up_sqlite();
    let db = Connection::open_with_flags(path, flags | OpenFlags::SQLITE_OPEN_NO_MUTEX)?;
    db.execute_batch("PRAGMA cipher_log_level = NONE;")?;
    db.execute_batch(&key.pack_key(label.0).pragma())?;
    db.execute_batch(
        "PRAGMA cipher_page_size = 1024; PRAGMA cipher_hmac_algorithm = HMAC_SHA256; PRAGMA temp_store = MEMORY;",
    )?;
    Ok(db)
}

/// Writes a pack into the empty file at `path`.
pub fn write(
    path: &Path,
    workspace: &Hash,
    key: &ScopeKey,
    parcels: impl Iterator<Item = Result<Parcel>>,
) -> Result<()> {
    let db = connect(path, OpenFlags::SQLITE_OPEN_READ_WRITE, key, Label::new(workspace, &key.id()))?;
    db.execute_batch(&format!("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; BEGIN; {SCHEMA};"))?;
    let mut row = Vec::new();
    let mut parcels = parcels.peekable();
    while let Some(parcel) = parcels.next() {
        row = postcard::to_extend(&parcel?, row)?;
        if row.len() >= ROW_BYTES || parcels.peek().is_none() {
            db.execute("INSERT INTO batches VALUES (?)", [std::mem::take(&mut row)])?;
        }
    }
    Ok(db.execute_batch("COMMIT")?)
}

/// Reads a pack as untrusted input, a row at a time.
pub struct Reader {
    db: Connection,
    last_row: i64,
    /// A row has held something that this release cannot read.
    has_newer: bool,
}

impl Reader {
    pub fn open(path: &Path, key: &ScopeKey, label: Label) -> Option<Self> {
        Self::try_open(path, key, label).ok()
    }

    /// Every page is authenticated, so what opens and has an unknown shape was written so, and is not damaged.
    pub fn try_open(path: &Path, key: &ScopeKey, label: Label) -> Result<Self, Misfit> {
        let open = || {
            let db = connect(path, OpenFlags::SQLITE_OPEN_READ_ONLY, key, label)?;
            db.set_db_config(DbConfig::SQLITE_DBCONFIG_DEFENSIVE, true)?;
            db.execute_batch("PRAGMA trusted_schema = OFF; PRAGMA cell_size_check = ON;")?;
            let schema: String =
                db.query_row("SELECT group_concat(sql, ';') FROM sqlite_schema", [], |row| row.get(0))?;
            rusqlite::Result::<_>::Ok((db, schema))
        };
        let (db, schema) = open().or(Err(Misfit::Damaged))?;
        // Anything but our one plain table could be a view that runs for ever.
        if schema == SCHEMA { Ok(Self { db, last_row: 0, has_newer: false }) } else { Err(Misfit::Newer) }
    }

    /// The next few batches, or none at the end. [`Misfit::Newer`] comes last, after all that could be read.
    pub fn more(&mut self) -> Result<Vec<Parcel>, Misfit> {
        let sql =
            "SELECT rowid, iif(length(parcels) <= ?, parcels) FROM batches WHERE rowid > ? ORDER BY rowid LIMIT 1";
        let mut parcels = Vec::new();
        while parcels.is_empty() {
            let (row, bytes): (i64, Vec<u8>) =
                match self.db.query_row(sql, (MAX_ROW_BYTES, self.last_row), |row| row.try_into()) {
                    Err(rusqlite::Error::QueryReturnedNoRows) if self.has_newer => return Err(Misfit::Newer),
                    Err(rusqlite::Error::QueryReturnedNoRows) => break,
                    row => row.or(Err(Misfit::Damaged))?,
                };
            if row <= std::mem::replace(&mut self.last_row, row) || bytes.is_empty() {
                return Err(Misfit::Damaged);
            }
            let mut rest = &bytes[..];
            let is_plausible =
                |(parcel, _): &(Parcel, &[u8])| parcel.bodies.len() <= MAX_PARTS && parcel.signed.len() >= 128;
            while let Some((parcel, after)) = postcard::take_from_bytes(rest).ok().filter(is_plausible) {
                parcels.push(parcel);
                rest = after;
            }
            self.has_newer |= !rest.is_empty();
        }
        Ok(parcels)
    }
}
