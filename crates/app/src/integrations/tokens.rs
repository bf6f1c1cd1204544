//! Making and revoking the local API's tokens, and what a call that came with one may do.

use coterie_device::tokens::{self, Kept, Limits, TOKENS, generate, hash_of};
use serde_json::Value;

use crate::chat::approvals::Live;
use crate::runtime::app::App;
use crate::runtime::command::Need;
use crate::runtime::prelude::*;
use crate::sharing::link_format;

fn limits_of(app: &App, token: &str) -> Result<Limits> {
    let (hash, kept): (_, Vec<Kept>) = (hash_of(token), app.account()?.device.get(TOKENS)?);
    let passing = app.state::<PassingTokens>().0.lock().contains(&hash).then(Limits::default);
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
            let live = app.state::<Live>();
            let (waiting, id) = (live.approvals.lock(), args["id"].as_str().unwrap_or_default());
            !args.is_object() || waiting.get(id).is_some_and(|(asked, _)| asked.action.starts_with("Call "))
        }
        _ => false,
    }
}

#[derive(Default)]
struct PassingTokens(parking_lot::Mutex<Vec<coterie_keys::Hash>>);

impl App {
    /// A token with no limits, which works for as long as this process runs.
    pub fn passing_token(&self) -> String {
        let (token, hash) = generate();
        self.state::<PassingTokens>().0.lock().push(hash);
        token
    }

    pub fn check_token(&self, token: &str) -> Result<()> {
        limits_of(self, token).map(drop)
    }

    /// As [`Self::call`], for the bearer of a token.
    pub fn call_with_token(&self, token: &str, command: &str, workspace: &str, args: Value) -> Result<Value> {
        let (limits, declared) = (limits_of(self, token)?, self.command(command)?);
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

#[derive(Serialize, TS, JsonSchema)]
pub struct Token {
    pub id: String,
    pub name: String,
    /// The slug of the one workspace that it reaches.
    pub workspace: Option<String>,
    pub read_only: bool,
    pub created_at: String,
}

fn id_of(kept: &Kept) -> String {
    link_format::short_id(&kept.hash)
}

pub fn list_tokens(call: &Call, _: Empty) -> Result<Vec<Token>> {
    let account = call.account()?;
    let token = |kept: Kept| {
        let entry = kept.limits.workspace.map(|id| account.entry_by_id(id)).transpose()?;
        let workspace = entry.map(|entry| entry.map_or("(gone)".into(), |entry| entry.slug));
        Ok(Token {
            id: id_of(&kept),
            name: kept.name,
            workspace,
            read_only: kept.limits.read_only,
            created_at: input::time(kept.created),
        })
    };
    account.device.get::<Vec<Kept>>(TOKENS)?.into_iter().map(token).collect()
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct NewToken {
    pub name: String,
    /// The slug of the one workspace that it may reach.
    pub only: Option<String>,
    pub read_only: Option<bool>,
}

/// The token is shown this once.
#[derive(Serialize, TS, JsonSchema)]
pub struct MadeToken {
    pub id: String,
    pub token: String,
}

pub fn create_token(call: &Call, args: NewToken) -> Result<MadeToken> {
    let (account, (token, hash)) = (call.account()?, tokens::generate());
    let workspace = args.only.map(|slug| account.entry(Some(&slug))).transpose()?.map(|entry| entry.id);
    let limits = Limits { workspace, read_only: args.read_only == Some(true) };
    let kept = Kept { hash, name: input::name(&args.name)?, limits, created: coterie_store::now() };
    account.device.update(TOKENS, |all: &mut Vec<Kept>| {
        let id = id_of(&kept);
        all.push(kept);
        Ok(MadeToken { id, token })
    })
}

pub fn revoke_token(call: &Call, args: ById) -> Result<Empty> {
    call.account()?.device.update(TOKENS, |all: &mut Vec<Kept>| {
        let at = all.iter().position(|kept| id_of(kept) == args.id);
        all.remove(
            at.ok_or_else(|| ErrorCode::NotFound.because("There is no such token (`coterie token list` shows them)."))?,
        );
        Ok(Empty {})
    })
}
