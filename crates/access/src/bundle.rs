//! A file of access records: a mark, the format version, the workspace's id, the records, and a checksum.

use coterie_keys::Hash;

use crate::Record;
pub use crate::record::Envelope;

pub const MARK: &[u8; 3] = b"CTA";
const VERSION: u8 = 1;
pub const MAX_BYTES: u64 = 64 << 20;

#[derive(Debug, PartialEq)]
pub enum Unreadable {
    Damaged,
    Newer,
}

fn checksum(content: &[u8]) -> Hash {
    Hash::of("coterie access bundle", &[content])
}

/// `records` are already encoded.
pub fn encode(workspace: &Hash, records: Vec<Vec<u8>>) -> Vec<u8> {
    let mut bytes =
        [&MARK[..], &[VERSION], &postcard::to_stdvec(&(workspace, records)).expect("bytes encode")].concat();
    bytes.extend(checksum(&bytes).0);
    bytes
}

pub struct Bundle {
    pub workspace: Hash,
    /// Those that decode. Their signatures are still to be checked.
    pub records: Vec<Record>,
    /// One for each thing in it that this version cannot read in full: `None` where not even its author can be told.
    pub unread: Vec<Option<Envelope>>,
}

pub fn read(bytes: &[u8]) -> Result<Bundle, Unreadable> {
    // Every version ends in this checksum, so a flipped bit is never mistaken for a newer format.
    let (content, sum) = bytes.split_last_chunk::<32>().ok_or(Unreadable::Damaged)?;
    let content = match content.strip_prefix(MARK).filter(|_| checksum(content).0 == *sum) {
        Some([VERSION, rest @ ..]) => rest,
        Some([version, ..]) if *version > VERSION => return Err(Unreadable::Newer),
        _ => return Err(Unreadable::Damaged),
    };
    let ((workspace, encoded), rest): ((Hash, Vec<&[u8]>), _) =
        postcard::take_from_bytes(content).or(Err(Unreadable::Damaged))?;
    let mut bundle = Bundle { workspace, records: Vec::new(), unread: Vec::new() };
    for bytes in encoded {
        let decoded = Record::decode_start(bytes);
        // After one that no one vouches for, more of them tell nothing.
        if decoded.as_ref().is_none_or(|(_, rest)| !rest.is_empty()) && !matches!(bundle.unread.last(), Some(None)) {
            bundle.unread.push(Envelope::of(bytes));
        }
        bundle.records.extend(decoded.map(|(record, _)| record));
    }
    bundle.unread.extend((!rest.is_empty()).then_some(None));
    Ok(bundle)
}

/// The workspace, and the records that decode. Their signatures are still to be checked.
pub fn decode(bytes: &[u8]) -> Result<(Hash, Vec<Record>), Unreadable> {
    read(bytes).map(|bundle| (bundle.workspace, bundle.records))
}

/// In every version the workspace's id follows the version byte.
pub fn workspace_of(bytes: &[u8]) -> Option<Hash> {
    bytes.get(MARK.len() + 1..)?.first_chunk().copied().map(Hash)
}
