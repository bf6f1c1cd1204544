//! Reading a column whose format is the caller's.

use rusqlite::Row;
use rusqlite::types::Type;

/// A batch's links or a part's header, which the store keeps as bytes.
pub trait Encoded: Sized {
    type Error: std::error::Error + Send + Sync + 'static;

    fn decode(bytes: &[u8]) -> Result<Self, Self::Error>;
}

pub(crate) fn decode<T: Encoded>(row: &Row, column: usize) -> rusqlite::Result<T> {
    T::decode(row.get_ref(column)?.as_blob()?)
        .map_err(|error| rusqlite::Error::FromSqlConversionFailure(column, Type::Blob, error.into()))
}
