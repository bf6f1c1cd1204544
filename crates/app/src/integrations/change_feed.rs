//! The feed of changes behind the local API's events.

use crate::runtime::prelude::*;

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
    space.store().reading(|| {
        let (now, filter) = ((space.store().last_change()?, space.access().log.len()), space.filter()?);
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
        let (since, mut changes) = (space.store().changes_after(change)?, Vec::new());
        if change > now.0 || since.first().is_some_and(|(first, _)| *first > change.saturating_add(1)) {
            changes.push(plain(ChangeKind::Reset, now));
        } else {
            let may_tell = space.require_member().and_then(|()| space.require_unarchived()).is_ok();
            for (number, id) in since.into_iter().filter(|_| may_tell) {
                let change = |what| Change { id: Some(id.to_string()), ..plain(what, (number, records)) };
                match space.store().summary(id)? {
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
