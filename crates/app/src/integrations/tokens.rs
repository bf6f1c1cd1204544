//! Bearer tokens for the local API, and what a call that came with one may do.

use coterie_keys::{Hash, random};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::error::{ErrorCode, Result};
use crate::runtime::app::App;
use crate::table::{self, Need};

pub const TOKENS: &str = "api_tokens";

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct Limits {
    pub workspace: Option<Hash>,
    pub read_only: bool,
}

/// The token itself is not kept.
#[derive(Serialize, Deserialize)]
pub struct Kept {
    pub hash: Hash,
    pub name: String,
    pub limits: Limits,
    pub created: i64,
}

fn hash_of(token: &str) -> Hash {
    Hash::of("coterie api token v1", &[token.as_bytes()])
}

pub fn generate() -> (String, Hash) {
    let token = format!("cot_{}", hex::encode(random::<32>()));
    let hash = hash_of(&token);
    (token, hash)
}

fn limits_of(app: &App, token: &str) -> Result<Limits> {
    let (hash, kept): (_, Vec<Kept>) = (hash_of(token), app.account()?.device.get(TOKENS)?);
    let passing = app.passing_tokens.lock().contains(&hash).then(Limits::default);
    let found = passing.or(kept.iter().find(|kept| kept.hash == hash).map(|kept| kept.limits));
    found.ok_or_else(|| {
        ErrorCode::Unauthorized
            .because("That token is not valid. Make one in the settings, or with `coterie token create`.")
    })
}

/// Whether a command that is called in one workspace is there to act outside it.
fn reaches_beyond(app: &App, command: &str, args: &Value) -> bool {
    match command {
        "item.copy" | "workspace.save_unsent" => true,
        // An MCP server is a program of the person's own, which such a token's chats are not offered either.
        "chat.approve" if args["allow"] != false => {
            let (waiting, id) = (app.live.approvals.lock(), args["id"].as_str().unwrap_or_default());
            !args.is_object() || waiting.get(id).is_some_and(|(asked, _)| asked.action.starts_with("Call "))
        }
        _ => false,
    }
}

impl App {
    /// A token with no limits, which works for as long as this process runs.
    pub fn passing_token(&self) -> String {
        let (token, hash) = generate();
        self.passing_tokens.lock().push(hash);
        token
    }

    pub fn check_token(&self, token: &str) -> Result<()> {
        limits_of(self, token).map(drop)
    }

    /// As [`Self::call`], for the bearer of a token.
    pub fn call_with_token(&self, token: &str, command: &str, workspace: &str, args: Value) -> Result<Value> {
        let (limits, declared) = (limits_of(self, token)?, table::find(command)?);
        ErrorCode::Forbidden
            .unless(declared.effect.is_served, "That can be done only in the app or on the command line.")?;
        ErrorCode::Forbidden.unless(!limits.read_only || !declared.effect.changes, "This token can only read.")?;
        if let Some(allowed) = limits.workspace.filter(|_| command != "workspace.list") {
            let is_inside = !matches!(declared.need, Need::Nothing | Need::Account)
                && self.account()?.entry(Some(workspace)).is_ok_and(|it| it.id == allowed);
            ErrorCode::Forbidden
                .unless(is_inside, "This token is limited to another workspace. Name it with ?workspace=SLUG.")?;
            ErrorCode::Forbidden
                .unless(!reaches_beyond(self, command, &args), "This token is limited to one workspace.")?;
        }
        self.run(declared, Some(workspace), args, Some(limits))
    }
}
