//! Public byte strings: hashes and ids.

use sha2::{Digest, Sha256};

#[doc(hidden)]
pub mod reexport {
    pub use {hex, serde};
}

/// Declares a fixed-size public value that is hex in text and raw bytes in binary formats.
#[macro_export]
macro_rules! byte_id {
    ($(#[$meta:meta])* $name:ident, $size:literal) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub [u8; $size]);

        const _: () = {
            use std::fmt;
            use $crate::reexport::{hex, serde};

            impl fmt::Display for $name {
                fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                    f.write_str(&hex::encode(self.0))
                }
            }

            impl fmt::Debug for $name {
                fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                    f.write_str(&hex::encode(&self.0[..4]))
                }
            }

            impl std::str::FromStr for $name {
                type Err = hex::FromHexError;

                fn from_str(text: &str) -> std::result::Result<Self, Self::Err> {
                    let mut bytes = [0; $size];
                    hex::decode_to_slice(text, &mut bytes).map(|()| Self(bytes))
                }
            }

            impl serde::Serialize for $name {
                fn serialize<S: serde::Serializer>(&self, out: S) -> std::result::Result<S::Ok, S::Error> {
                    if out.is_human_readable() { out.collect_str(self) } else { self.0.serialize(out) }
                }
            }

            impl<'de> serde::Deserialize<'de> for $name {
                fn deserialize<D: serde::Deserializer<'de>>(input: D) -> std::result::Result<Self, D::Error> {
                    if input.is_human_readable() {
                        String::deserialize(input)?.parse().map_err(serde::de::Error::custom)
                    } else {
                        <[u8; $size]>::deserialize(input).map(Self)
                    }
                }
            }
        };
    };
}

byte_id!(
    /// A SHA-256 digest.
    Hash,
    32
);

impl Hash {
    /// Hashes a label and some pieces, each prefixed with its length so that no two inputs share an encoding.
    pub fn of(label: &str, pieces: &[&[u8]]) -> Self {
        let mut hasher = Sha256::new();
        for piece in std::iter::once(&label.as_bytes()).chain(pieces) {
            hasher.update((piece.len() as u64).to_le_bytes());
            hasher.update(piece);
        }
        Self(hasher.finalize().into())
    }

    pub fn prefix<const N: usize>(&self) -> [u8; N] {
        std::array::from_fn(|i| self.0[i])
    }
}

/// Hashes what is written to it, for data too large to hold at once.
#[derive(Default)]
pub struct Hasher(Sha256);

impl Hasher {
    pub fn update(&mut self, bytes: &[u8]) {
        self.0.update(bytes);
    }

    pub fn finish(self) -> Hash {
        Hash(self.0.finalize().into())
    }
}

impl std::io::Write for Hasher {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.update(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}
