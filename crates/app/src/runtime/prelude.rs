//! What nearly every handler uses.

pub use super::call::Call;
pub use super::space::Space;
pub(crate) use crate::error::{ErrorCode, Result};
pub(crate) use crate::input;
pub use crate::syncing::rounds::Outcome;
pub use schemars::JsonSchema;
pub use serde::{Deserialize, Serialize};
pub use ts_rs::TS;

#[derive(Default, Serialize, Deserialize, TS, JsonSchema)]
pub struct Empty {}

#[derive(Serialize, Deserialize, TS, JsonSchema)]
pub struct ById {
    pub id: String,
}

#[derive(Serialize, Deserialize, TS, JsonSchema)]
pub struct Named {
    pub name: String,
}

#[derive(Serialize, TS, JsonSchema)]
pub struct Count {
    pub count: usize,
}
