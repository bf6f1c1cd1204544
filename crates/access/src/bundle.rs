//! A file of access records: a mark, the format version, the workspace's id, the records, and a checksum.

use coterie_keys::Hash;

use crate::Record;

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

/// The workspace, and the records that decode. Their signatures are still to be checked.
pub fn decode(bytes: &[u8]) -> Result<(Hash, Vec<Record>), Unreadable> {
    // Every version ends in this checksum, so a flipped bit is never mistaken for a newer format.
    let (content, sum) = bytes.split_last_chunk::<32>().ok_or(Unreadable::Damaged)?;
    match content.strip_prefix(MARK).filter(|_| checksum(content).0 == *sum) {
        Some([VERSION, rest @ ..]) => {
            let (workspace, records): (Hash, Vec<&[u8]>) = postcard::from_bytes(rest).or(Err(Unreadable::Damaged))?;
            Ok((workspace, records.into_iter().filter_map(Record::decode).collect()))
        }
        Some([version, ..]) if *version > VERSION => Err(Unreadable::Newer),
        _ => Err(Unreadable::Damaged),
    }
}
