//! The workspace as one member has it: the store, their identity, and the access log with their keys.
//!
//! The log is kept in memory. [`Member::transaction`] keeps it in step with the store.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::sync::Arc;

use coterie_access::{Agenda, Keyring, Keys, Log, Record, ScopeId, ScopeKind, State, Unreadable};
use coterie_keys::{Hash, Identity, Signer};
use coterie_store::{Store, Writer};

use crate::error::{Error, Result};

#[derive(Clone)]
pub struct Access {
    pub log: Log,
    pub keyring: Keyring,
    /// The last row of the database that is in `log`.
    loaded_to: i64,
}

impl Access {
    fn new(workspace: Hash) -> Self {
        Self { log: Log::new(workspace), keyring: Keyring::default(), loaded_to: 0 }
    }

    pub fn state(&self) -> &State {
        self.log.state()
    }

    pub fn keys(&self) -> Keys<'_> {
        Keys::new(&self.log, &self.keyring)
    }
}

/// The access log in memory, and what is worked out from it.
pub struct AccessState {
    access: RefCell<Arc<Access>>,
    /// The open transaction has changed `access`, which must be read again if it rolls back.
    access_changed: Cell<bool>,
    agenda: RefCell<Agenda>,
    unreadable: RefCell<Unreadable>,
}

impl AccessState {
    pub fn new(workspace: Hash) -> Self {
        Self {
            access: RefCell::new(Arc::new(Access::new(workspace))),
            access_changed: Cell::new(false),
            agenda: RefCell::default(),
            unreadable: RefCell::default(),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Member<'a> {
    pub store: &'a Store,
    pub workspace: Hash,
    pub identity: &'a Identity,
    /// The members that this person was under seeds that have been replaced.
    pub former: &'a [Identity],
    pub state: &'a AccessState,
    /// A time to use in place of the system's.
    pub clock: &'a Cell<Option<i64>>,
}

impl<'a> Member<'a> {
    pub fn id(self) -> Signer {
        self.identity.id()
    }

    /// Whether this device still acts as one of those.
    pub fn is_former(self) -> bool {
        self.former.iter().any(|former| former.id() == self.id())
    }

    /// This member, and then the former ones.
    pub fn selves(self) -> impl Iterator<Item = &'a Identity> {
        [self.identity].into_iter().chain(self.former.iter().filter(move |former| former.id() != self.id()))
    }

    /// How far the search for upkeep that is due has got.
    pub fn agenda(self) -> &'a RefCell<Agenda> {
        &self.state.agenda
    }

    pub fn now(self) -> i64 {
        self.clock.get().unwrap_or_else(coterie_store::now)
    }

    /// Let go of it before signing: while it is held, a change has to copy the whole log.
    pub fn access(self) -> Arc<Access> {
        Arc::clone(&self.state.access.borrow())
    }

    pub fn records(self) -> Vec<Record> {
        self.access().log.all().map(|entry| entry.record.clone()).collect()
    }

    /// By the log, and by this device's clock for grants that expire.
    pub fn may_read(self, scope: ScopeId) -> bool {
        let access = self.access();
        !access.state().deleted && access.state().permission_at(&self.id(), scope, self.now()).is_some()
    }

    /// The log's scopes that this member may not read now. Only those that have changed are looked at again.
    pub fn unreadable_scopes(self) -> BTreeSet<Hash> {
        self.state.unreadable.borrow_mut().at(&self.access().log, &self.id(), self.now()).clone()
    }

    /// Whose private area the scope is part of.
    pub fn private_to(self, scope: ScopeId) -> Option<Signer> {
        self.access().state().scopes.get(&scope?).filter(|it| it.kind == ScopeKind::Private).map(|it| it.maker)
    }

    pub fn writer(self) -> Writer<'a> {
        Writer { store: self.store, author: self.id(), now: self.now() }
    }

    pub fn reload(self) -> Result<()> {
        self.state.access.replace(Arc::new(Access::new(self.workspace)));
        self.state.agenda.take();
        self.state.unreadable.take();
        self.refresh()
    }

    /// Adds the keys that were wrapped for the former members.
    pub fn gather_former_keys(self) {
        let mut access = self.state.access.borrow_mut();
        let access = Arc::make_mut(&mut access);
        self.selves().skip(1).for_each(|identity| access.keyring.gather(&access.log, identity));
    }

    /// Takes in the access records that another connection has stored.
    pub fn refresh(self) -> Result<()> {
        let rows = self.store.ledger().records_after(self.access().loaded_to, Record::decode)?;
        if let Some((last, _)) = rows.last() {
            let mut access = self.state.access.borrow_mut();
            let access = Arc::make_mut(&mut access);
            access.loaded_to = *last;
            let before = access.log.len();
            access.log.extend(rows.into_iter().filter_map(|(_, record)| record));
            self.selves().for_each(|identity| access.keyring.gather_since(&access.log, before, identity));
        }
        Ok(())
    }

    /// Runs `work` as one durable write, on the access log as it is now.
    pub fn transaction<T, E>(self, work: impl FnOnce() -> Result<T, E>) -> Result<T, E>
    where
        E: From<coterie_store::Error> + From<Error>,
    {
        if self.store.in_transaction() {
            return work();
        }
        let result = self.store.transaction(|| {
            self.refresh()?;
            work()
        });
        if self.state.access_changed.take() && result.is_err() {
            self.reload()?;
        }
        result
    }

    /// Changes the log in memory, then stores the records that it gained. Says how many.
    pub fn change_log(self, change: impl FnOnce(&mut Access) -> Result<()>) -> Result<usize> {
        self.transaction(|| {
            self.state.access_changed.set(true);
            let mut access = self.state.access.borrow_mut();
            let access = Arc::make_mut(&mut access);
            let before = access.log.len();
            change(access)?;
            for entry in access.log.added_since(before) {
                access.loaded_to = self.store.ledger().add_record(&entry.record.hash(), &entry.record.encode())?;
            }
            self.selves().for_each(|identity| access.keyring.gather_since(&access.log, before, identity));
            Ok(access.log.len() - before)
        })
    }

    /// Takes in records whose signatures have been checked.
    pub fn add_records(self, records: Vec<Record>) -> Result<usize> {
        self.change_log(|access| {
            access.log.extend(records);
            Ok(())
        })
    }
}
