//! The `coterie://` links that invite someone, or tell members where a workspace has moved.

use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use coterie_access::Role;
use coterie_content::input;
use coterie_device::place::Place;
use coterie_error::{ErrorCode, Result};
use coterie_keys::{Hash, LinkSecret, Zeroizing};
use serde::{Deserialize, Serialize};

pub const MAX_CHARS: usize = 16 << 10;
const START: &str = "coterie://join/";
/// The first release reads version 1 alone, and says to update for any other. Only a link to a server needs this one.
const VERSION: u8 = 2;

/// The order of fields is the format.
#[derive(Clone, Serialize, Deserialize)]
pub struct Link {
    pub workspace: Hash,
    pub place: Place,
    pub workspace_name: String,
    pub from: String,
    /// `None` in a link that only says where the workspace is now.
    pub offer: Option<Offer>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Offer {
    /// The invitation's record. A joiner accepts no log that lacks it.
    pub record: Hash,
    pub role: Role,
    pub expires: Option<i64>,
    pub needs_password: bool,
    /// The address that was invited, to suggest at Google's sign-in.
    pub email: Option<String>,
    pub secret: [u8; 32],
}

impl Offer {
    pub fn secret(&self) -> LinkSecret {
        LinkSecret::from_bytes(&self.secret).expect("it has 32 bytes")
    }
}

/// How an invitation or a link is named in lists, on both sides.
pub fn short_id(record: &Hash) -> String {
    hex::encode(&record.0[..8])
}

fn checksum(content: &[u8]) -> [u8; 4] {
    Hash::of("coterie link", &[content]).prefix()
}

impl Link {
    pub fn id(&self) -> String {
        short_id(self.offer.as_ref().map_or(&self.workspace, |offer| &offer.record))
    }

    /// The WebDAV or S3 server that a joiner's password would go to.
    pub fn host(&self) -> Option<String> {
        if let Place::Storage(address) = &self.place { Some(address.host()) } else { None }
    }

    /// The content's length, the version and the link, and a checksum, padded to whole base64 groups so that any words
    /// pasted after it change nothing.
    pub fn encode(&self) -> String {
        let version = if matches!(self.place, Place::Storage(_)) { VERSION } else { 1 };
        let content = Zeroizing::new(postcard::to_stdvec(&(version, self)).expect("links encode"));
        let mut bytes =
            Zeroizing::new([&(content.len() as u16).to_le_bytes(), &content[..], &checksum(&content)].concat());
        let padded = bytes.len().next_multiple_of(3);
        bytes.resize(padded, 0);
        format!("{START}{}", BASE64_URL_SAFE_NO_PAD.encode(&bytes))
    }

    /// Reads a link, or its payload alone, however mail and chat have wrapped, quoted or surrounded it.
    pub fn decode(text: &str) -> Result<Self> {
        ErrorCode::TooLarge.unless(text.len() <= MAX_CHARS, "That is too long to be a Coterie link.")?;
        let joined: String = text.chars().filter(|c| !c.is_whitespace() && *c != '>').collect();
        let start = joined.to_ascii_lowercase().find(START);
        let mut payload: Vec<u8> = joined[start.map_or(0, |at| at + START.len())..]
            .bytes()
            .filter(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(byte))
            .collect();
        payload.truncate(payload.len() / 4 * 4);
        let bytes = Zeroizing::new(BASE64_URL_SAFE_NO_PAD.decode(payload).unwrap_or_default());
        let content = bytes.split_first_chunk().and_then(|(length, rest)| {
            let (content, rest) = rest.split_at_checked(u16::from_le_bytes(*length).into())?;
            rest.starts_with(&checksum(content)).then_some(content)
        });
        let link: Option<Self> = match content {
            Some([1..=VERSION, rest @ ..]) => postcard::from_bytes(rest).ok(),
            Some([version, ..]) if *version > VERSION => {
                return Err(
                    ErrorCode::NewerFormat.because("This link is from a newer Coterie. Update Coterie to use it.")
                );
            }
            _ => None,
        };
        let mut link = link.filter(|link| !matches!(link.place, Place::AppData(_))).ok_or_else(|| {
            ErrorCode::Invalid.because(match start {
                Some(_) => "This link is incomplete or has been changed. Copy all of it again, or ask for a new one.",
                None => "That is not a Coterie link. One begins with coterie://join/.",
            })
        })?;
        (link.workspace_name, link.from) = (input::tidy_name(&link.workspace_name), input::tidy_name(&link.from));
        Ok(link)
    }
}
