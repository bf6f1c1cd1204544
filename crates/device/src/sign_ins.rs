//! What this device keeps of its Google sign-ins.

use std::collections::BTreeMap;

use coterie_drive::Tokens;
use serde::{Deserialize, Serialize};

pub const SIGN_INS: &str = "google_sign_ins";
pub const CLIENT: &str = "google_client";

#[derive(Clone, Serialize, Deserialize)]
pub struct SignIn {
    pub email: String,
    pub tokens: Tokens,
}

pub type SignIns = BTreeMap<String, SignIn>;

/// The account was restored on this device, and its personal workspace has not been looked for on Drive yet.
pub const RESTORED: &str = "restored";

/// What the names of this account's files in Drive's app data end with.
pub const APP_DATA_ENDING: &str = "app_data_ending";
