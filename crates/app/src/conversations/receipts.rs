//! "Seen by". What a member has read waits on their device until something else has to be sent, and rides with that.

use std::collections::BTreeMap;

use coterie_keys::Signer;
use coterie_model::{Id, Origin, Read, Unit, field, fields};
use coterie_store::Filter;

use crate::error::Result;
use crate::runtime::space::Space;

/// Each member has one such item in each scope, with a record for each conversation.
const KIND: &str = "_receipts";
const READ_TO: &str = "_read_to";
const WAITING: &str = "waiting_receipts";

impl Space {
    fn tells_what_is_read(&self) -> Result<bool> {
        Ok(!self.entry.is_personal() && self.preferences()?.get("read_receipts").is_none_or(|on| on != false))
    }

    pub fn note_read(&self, conversation: Id, message: Id) -> Result<()> {
        if !self.tells_what_is_read()? {
            return Ok(());
        }
        self.transaction(|| {
            let mut waiting: BTreeMap<Id, Id> = self.store.meta(WAITING)?.unwrap_or_default();
            waiting.insert(conversation, message);
            Ok(self.store.set_meta(WAITING, &waiting)?)
        })
    }

    /// Call before a sync.
    pub fn add_receipts_to_outbox(&self) -> Result<()> {
        let waiting = || Result::<BTreeMap<Id, Id>>::Ok(self.store.meta(WAITING)?.unwrap_or_default());
        if waiting()?.is_empty() || self.store.unsent(1)?.is_empty() {
            return Ok(());
        }
        let tells = self.tells_what_is_read()?;
        self.transaction(|| {
            for (conversation, message) in waiting()?.into_iter().filter(|_| tells) {
                let Some(item) = self.store.summary(conversation)?.filter(|item| self.may_write(item.scope)) else {
                    continue;
                };
                let origin = Origin { creator: self.me.id(), scope: item.scope, nonce: Id::named(KIND) };
                // An admin can erase any item, and that must not stop this member's sync.
                if !self.store.home(origin.id())?.erased {
                    self.writer().create(item.scope, origin.nonce, fields! {field::KIND => KIND})?;
                    self.writer().save(Unit::record(origin.id(), conversation), None, fields! {READ_TO => message})?;
                }
            }
            Ok(self.store.set_meta(WAITING, &())?)
        })
    }

    /// The last message that each other member has said that they read.
    pub fn receipts(&self, conversation: Id) -> Result<Vec<(Signer, Id)>> {
        let (mut found, scope) = (Vec::new(), self.store.home(conversation)?.place.scope);
        for item in self.store.list(&Filter { kind: Some(KIND.into()), ..Filter::default() })? {
            if item.author != self.me.id() && item.scope == scope && self.access().state().role(&item.author).is_some()
            {
                let read_to =
                    self.store.state(Unit::record(item.id, conversation))?.and_then(|(_, fields)| fields.id(READ_TO));
                found.extend(read_to.map(|message| (item.author, message)));
            }
        }
        Ok(found)
    }
}
