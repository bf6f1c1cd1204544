//! WebDAV and S3 servers, and the login that several commands take for one.

use clap::{Args, Subcommand};
use coterie_app::Result;
use serde::Serialize;
use serde_json::Value;

use crate::output::{fill, list};
use crate::prompt;
use crate::request::Request;
use crate::request::Show::{Table, Text, With};

#[derive(Args, Serialize)]
#[group(skip)]
pub struct Login {
    /// Your user on a WebDAV server, or your S3 access key
    #[arg(long)]
    user: Option<String>,
    /// Read that user's password, or the key's secret, from standard input
    #[arg(long)]
    secret_stdin: bool,
    /// Agree to a plain HTTP address beyond this machine
    #[arg(long)]
    allow_http: bool,
    /// Trust the certificate that has this SHA-256 fingerprint, though it does not verify
    #[arg(long, value_name = "FINGERPRINT")]
    trust_certificate: Option<String>,
}

impl Login {
    /// A person at a terminal is asked for the secret even without the flag.
    pub fn is_secret_wanted(&self) -> bool {
        self.secret_stdin || (self.user.is_some() && prompt::is_interactive())
    }

    /// `server` is shown to whoever types it.
    pub fn secret(&self, server: &str) -> Result<Option<String>> {
        self.is_secret_wanted().then(|| prompt::password(&format!("Password or secret for {server}"))).transpose()
    }
}

#[derive(Subcommand, Serialize)]
#[serde(untagged)]
pub enum Storage {
    /// List the services that are known, and what their addresses look like
    Presets,
    /// Try all that sync needs of a server, or of this workspace's, and name what is wrong
    Test {
        #[arg(long, value_name = "URL")]
        webdav: Option<String>,
        #[arg(long, value_name = "URL", conflicts_with = "webdav")]
        s3: Option<String>,
        #[arg(long, requires = "s3")]
        region: Option<String>,
        #[command(flatten)]
        #[serde(flatten)]
        login: Login,
        /// Do without the upload of 38 MB that finds a size limit
        #[arg(long)]
        quick: bool,
    },
    /// Show the server that this workspace is on, or has moved to
    Status,
    /// Give that server a new login, or trust its new certificate
    Login {
        /// Its host, as `coterie storage status` shows it
        host: String,
        #[command(flatten)]
        #[serde(flatten)]
        login: Login,
    },
    /// List the servers for which a login is kept
    List,
    /// Erase a login
    Forget { url: String },
}

fn tested(result: &Value) -> String {
    let passed = list(&result["passed"]).iter().filter_map(Value::as_str).map(|it| format!("ok      {it}\n"));
    passed.chain(result["problem"]["message"].as_str().map(|it| format!("FAILED  {it}"))).collect()
}

fn status(it: &Value) -> String {
    let form = match () {
        () if it.is_null() => "This workspace is not on a WebDAV or S3 server.",
        () if it["moved"] == true => "It has moved to {host}, at {url}. Sign in there to follow.",
        () => "It is on {host}, at {url}.",
    };
    fill(form, it)
}

impl Storage {
    pub fn request(&self) -> Result<Request> {
        let call = |command, show| Request::new(command, self, show);
        Ok(match self {
            Self::Presets => call("storage.presets", Table(&["name", "kind", "url:80"], "")),
            Self::Test { login, .. } => call("storage.test", With(tested)).with("secret", login.secret("the server")?),
            Self::Status => call("storage.status", With(status)),
            Self::Login { host, login } => {
                call("storage.sign_in", Text("Signed in, and synced.")).with("secret", login.secret(host)?)
            }
            Self::List => call("storage.list", Table(&["kind", "url:200"], "No login is kept.")),
            Self::Forget { .. } => call(
                "storage.forget",
                Text("The login for that address is erased. One for another address on its server still serves it."),
            ),
        })
    }
}
