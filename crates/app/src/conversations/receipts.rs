//! "Seen by". What a member has read waits on their device until something else has to be sent, and rides with that.

use std::collections::BTreeMap;

use coterie_content::view::threads;
use coterie_keys::Signer;
use coterie_model::{Id, Origin, Read, Unit, field, fields, kind};
use coterie_store::Filter;

use crate::account::preferences;
use crate::runtime::events::Event;
use crate::runtime::prelude::*;

/// Each member has one such item in each scope, with a record for each conversation.
const KIND: &str = "_receipts";
const READ_TO: &str = "_read_to";
const WAITING: &str = "waiting_receipts";

fn tells_what_is_read(view: &View) -> Result<bool> {
    Ok(!view.entry.is_personal() && preferences::in_force(view)?.get("read_receipts").is_none_or(|on| on != false))
}

pub fn note_read(view: &View, conversation: Id, message: Id) -> Result<()> {
    if !tells_what_is_read(view)? {
        return Ok(());
    }
    view.transaction(|| {
        let mut waiting: BTreeMap<Id, Id> = view.store().meta(WAITING)?.unwrap_or_default();
        waiting.insert(conversation, message);
        Ok(view.store().set_meta(WAITING, &waiting)?)
    })
}

/// Call before a sync.
pub fn add_receipts_to_outbox(space: &Space) -> Result<()> {
    let waiting = || Result::<BTreeMap<Id, Id>>::Ok(space.store().meta(WAITING)?.unwrap_or_default());
    if waiting()?.is_empty() || space.store().unsent(1)?.is_empty() {
        return Ok(());
    }
    let tells = tells_what_is_read(space)?;
    space.transaction(|| {
        for (conversation, message) in waiting()?.into_iter().filter(|_| tells) {
            let Some(item) = space.store().summary(conversation)?.filter(|item| space.may_write(item.scope)) else {
                continue;
            };
            let origin = Origin { creator: space.me().id(), scope: item.scope, nonce: Id::named(KIND) };
            // An admin can erase any item, and that must not stop this member's sync.
            if !space.store().home(origin.id())?.erased {
                space.workspace.writer().create(item.scope, origin.nonce, fields! {field::KIND => KIND})?;
                space.workspace.writer().save(
                    Unit::record(origin.id(), conversation),
                    None,
                    fields! {READ_TO => message},
                )?;
            }
        }
        Ok(space.store().set_meta(WAITING, &())?)
    })
}

/// The last message that each other member has said that they read.
pub fn read_to(view: &View, conversation: Id) -> Result<Vec<(Signer, Id)>> {
    let (mut found, scope) = (Vec::new(), view.store().home(conversation)?.place.scope);
    for item in view.store().list(&Filter { kind: Some(KIND.into()), ..Filter::default() })? {
        if item.author != view.me().id() && item.scope == scope && view.access().state().role(&item.author).is_some() {
            let read_to =
                view.store().state(Unit::record(item.id, conversation))?.and_then(|(_, fields)| fields.id(READ_TO));
            found.extend(read_to.map(|message| (item.author, message)));
        }
    }
    Ok(found)
}

pub fn mark_read(call: &Call, args: ById) -> Result<Empty> {
    let space = call.space()?;
    let item = space.load(&space.find(&args.id)?)?;
    if item.summary.kind == kind::CONVERSATION {
        let last = threads::tree(space, &item.summary)?.thread.branch(item.fields.id(field::LEAF)).pop();
        last.map_or(Ok(()), |last| note_read(space, item.summary.id, last))?;
    }
    let was_mentioned = space.store().mark_mentions_seen(Some(item.summary.id), Some(kind::MESSAGE))?;
    if space.store().mark_read(item.summary.id)? || was_mentioned {
        call.app.events.emit(Event::Changed { workspace: space.entry.slug.clone() });
    }
    Ok(Empty {})
}
