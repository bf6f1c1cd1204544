//! What nearly every handler uses.

pub use super::call::Call;
pub use super::shapes::{ById, Count, Empty, Named, Outcome};
pub use super::space::Space;
pub(crate) use crate::error::{ErrorCode, Result};
pub(crate) use crate::input;
pub use crate::view::View;
pub use schemars::JsonSchema;
pub use serde::{Deserialize, Serialize};
pub use ts_rs::TS;
