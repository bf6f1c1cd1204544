//! What nearly every handler uses.

pub use super::call::Call;
pub use super::shapes::{ById, Count, Empty, Named, Outcome};
pub use super::space::Space;
pub(crate) use coterie_content::input;
pub use coterie_content::view::View;
pub(crate) use coterie_error::{ErrorCode, Result};
pub use schemars::JsonSchema;
pub use serde::{Deserialize, Serialize};
pub use ts_rs::TS;
