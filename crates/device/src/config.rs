//! What the environment decides.

use std::path::PathBuf;

use coterie_error::{ErrorCode, Result};
use coterie_keys::Zeroizing;

#[derive(Clone, Default)]
pub struct Config {
    pub home: PathBuf,
    pub passphrase: Option<Zeroizing<String>>,
    pub key_file: Option<PathBuf>,
    pub no_keyring: bool,
    /// A command that is given a URL as its last argument.
    pub browser: Option<String>,
    pub google_url: Option<String>,
    /// An OAuth client's id and secret.
    pub google_client: Option<(String, String)>,
    /// Addresses on this machine that stand in for presets' own, as `Ollama=URL,LM Studio=URL`.
    pub preset_urls: Option<String>,
}

impl Config {
    pub fn from_environment() -> Result<Self> {
        let path = |name| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
        let text = |name| std::env::var(name).ok().filter(|value| !value.is_empty());
        let home = path("COTERIE_HOME").or_else(crate::data_directory::usual);
        Ok(Self {
            home: std::path::absolute(
                home.ok_or_else(|| ErrorCode::Invalid.because("There is no data directory. Set COTERIE_HOME."))?,
            )?,
            passphrase: text("COTERIE_PASSPHRASE").map(Zeroizing::new),
            key_file: path("COTERIE_KEY_FILE"),
            no_keyring: text("COTERIE_NO_KEYRING").is_some(),
            browser: text("COTERIE_BROWSER"),
            google_url: text("COTERIE_GOOGLE_URL"),
            preset_urls: text("COTERIE_PRESET_URLS"),
            google_client: text("COTERIE_GOOGLE_CLIENT_ID")
                .map(|id| (id, text("COTERIE_GOOGLE_CLIENT_SECRET").unwrap_or_default())),
        })
    }
}
