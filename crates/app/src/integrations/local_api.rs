//! The local API's switch and tokens, and the feed of changes behind its events.

use super::tokens::{self, Kept, Limits, TOKENS};
use crate::runtime::prelude::*;
use crate::sharing::link_format;

const SWITCH: &str = "api_switch";
const USUAL_PORT: u16 = 7420;

#[derive(Serialize, TS, JsonSchema)]
pub struct ApiStatus {
    /// Whether the window serves the API.
    pub enabled: bool,
    pub port: u16,
    /// Where it is being served, or why it is not.
    pub url: Option<String>,
    pub problem: Option<String>,
    /// The command line, for an MCP client's settings.
    pub program: String,
}

pub fn status(call: &Call, _: Empty) -> Result<ApiStatus> {
    let (enabled, port): (bool, Option<u16>) = call.account()?.device.get(SWITCH)?;
    let serving = call.app.serving.lock().clone();
    let beside =
        std::env::current_exe().map(|own| own.with_file_name(format!("coterie{}", std::env::consts::EXE_SUFFIX)));
    Ok(ApiStatus {
        enabled,
        port: port.unwrap_or(USUAL_PORT),
        url: serving.clone().and_then(Result::ok),
        problem: serving.and_then(Result::err),
        program: beside.ok().filter(|path| path.exists()).map_or("coterie".into(), |path| path.display().to_string()),
    })
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct SetApi {
    pub enabled: bool,
    /// 0 for any free one.
    pub port: Option<u16>,
}

pub fn set(call: &Call, args: SetApi) -> Result<ApiStatus> {
    call.account()?.device.set(SWITCH, &(args.enabled, args.port.unwrap_or(status(call, Empty {})?.port)))?;
    status(call, Empty {})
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

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, TS, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum ChangeKind {
    /// An item, or a record under it, was written.
    Item,
    /// An item was erased, or can no longer be read.
    Gone,
    /// Members, roles, grants or settings changed.
    Access,
    /// Changes from so far back are no longer kept. List everything again.
    Reset,
}

#[derive(Serialize, TS, JsonSchema)]
pub struct Change {
    pub cursor: String,
    #[serde(rename = "type")]
    pub what: ChangeKind,
    pub id: Option<String>,
    pub kind: Option<String>,
    pub title: Option<String>,
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct ListChanges {
    /// Without it there are no changes, only the present cursor.
    pub after: Option<String>,
}

#[derive(Serialize, TS, JsonSchema)]
pub struct Changes {
    pub cursor: String,
    pub changes: Vec<Change>,
}

pub fn changes(call: &Call, args: ListChanges) -> Result<Changes> {
    let space = call.space()?;
    space.store.reading(|| {
        let (now, filter) = ((space.store.last_change()?, space.access().log.len()), space.filter()?);
        let after = args
            .after
            .as_deref()
            .map_or(Some(now), |text| text.split_once('.').and_then(|(a, b)| a.parse().ok().zip(b.parse().ok())));
        let (change, records) = after.ok_or_else(|| ErrorCode::Invalid.because("That is not a cursor."))?;
        let plain = |what, (change, records): (i64, usize)| Change {
            cursor: format!("{change}.{records}"),
            what,
            id: None,
            kind: None,
            title: None,
        };
        let (since, mut changes) = (space.store.changes_after(change)?, Vec::new());
        if change > now.0 || since.first().is_some_and(|(first, _)| *first > change.saturating_add(1)) {
            changes.push(plain(ChangeKind::Reset, now));
        } else {
            let may_tell = space.require_member().and_then(|()| space.require_unarchived()).is_ok();
            for (number, id) in since.into_iter().filter(|_| may_tell) {
                let change = |what| Change { id: Some(id.to_string()), ..plain(what, (number, records)) };
                match space.store.summary(id)? {
                    Some(item) if coterie_model::kind::is_setting(&item.kind) || !filter.admits(&item) => {}
                    Some(item) => changes.push(Change {
                        kind: Some(item.kind),
                        title: Some(item.title),
                        ..change(ChangeKind::Item)
                    }),
                    None => changes.push(change(ChangeKind::Gone)),
                }
            }
            changes.extend((records != now.1).then(|| plain(ChangeKind::Access, now)));
        }
        Ok(Changes { cursor: plain(ChangeKind::Item, now).cursor, changes })
    })
}
