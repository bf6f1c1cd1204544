//! One open workspace as one member sees it: what they may do in it, and what is visible to them.

pub mod description;
pub mod mentions;
pub mod own_scopes;
pub mod people;
pub mod presenter;
pub mod readers;
pub mod settings;
pub mod threads;

use std::cell::Cell;
use std::sync::Arc;

use coterie_access::{Permission, Refusal, Role, ScopeId};
use coterie_device::account::{Account, PERSONAL_SALT, personal_founding};
use coterie_device::registry::{Entry, PERSONAL, WorkspaceStatus};
use coterie_error::{ErrorCode, Result};
use coterie_keys::Signer;
use coterie_keys::{Identity, random};
use coterie_model::{Id, kind};
use coterie_store::{Filter, Item, Store, Summary};
use coterie_sync::{Access, Workspace};

const LEAST_ID_CHARS: usize = 6;
/// Why the last work that was saved to the personal workspace could not stay here.
pub const NOTICE: &str = "notice";

pub struct View {
    pub account: Arc<Account>,
    /// As it was when the workspace was opened.
    pub entry: Entry,
    pub workspace: Workspace,
    /// A setting has been written, which whoever opened this should send soon.
    pub has_new_settings: Cell<bool>,
}

impl View {
    /// `idle` is a connection to this workspace that may still be good.
    pub fn open(account: Arc<Account>, entry: Entry, idle: Option<Workspace>) -> Result<Self> {
        let salt = if entry.is_personal() { PERSONAL_SALT } else { random() };
        let directory = account.directory(entry.id);
        let workspace = match idle {
            Some(workspace) if directory.exists() && workspace.store.is_held() && workspace.is_current()? => {
                workspace.refresh().map(|()| workspace)?
            }
            _ => Workspace::open(&directory, entry.id, &account.seed, salt)?,
        };
        if entry.is_personal() && workspace.access().log.is_empty() {
            workspace.add_records(vec![personal_founding(&account.seed)])?;
        }
        Ok(Self { account, entry, workspace, has_new_settings: Cell::new(false) })
    }

    pub fn personal(account: &Arc<Account>) -> Result<Self> {
        Self::open(Arc::clone(account), account.entry(Some(PERSONAL))?, None)
    }

    pub fn store(&self) -> &Store {
        &self.workspace.store
    }

    pub fn me(&self) -> &Identity {
        &self.workspace.me
    }

    /// The identities that this person has had here, the present one first.
    pub fn selves(&self) -> Vec<Signer> {
        let (access, me) = (self.access(), self.me().id());
        let former: Vec<Signer> = match self.entry.is_personal() {
            true => self.account.seed.former().map(|old| old.identity(&PERSONAL_SALT).id()).collect(),
            false => access.state().members.keys().copied().filter(|id| *id != me && self.is_me(id)).collect(),
        };
        [vec![me], former].concat()
    }

    /// Whether that is this member, or was before their account was replaced.
    pub fn is_me(&self, who: &Signer) -> bool {
        match self.entry.is_personal() {
            true => *who == self.me().id() || self.selves().contains(who),
            false => self.access().state().line_of(who).any(|id| id == self.me().id()),
        }
    }

    pub fn access(&self) -> Arc<Access> {
        self.workspace.access()
    }

    pub fn now(&self) -> i64 {
        self.workspace.now()
    }

    /// Runs `work` as one durable write, or as part of the one that is open.
    pub fn transaction<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        self.workspace.transaction(work)
    }

    pub fn may_read(&self, scope: ScopeId) -> bool {
        self.workspace.may_read(scope)
    }

    pub fn role(&self) -> Option<Role> {
        self.access().state().role(&self.me().id())
    }

    pub fn status(&self) -> WorkspaceStatus {
        let access = self.access();
        let state = access.state();
        match self.role() {
            _ if access.log.is_empty() => self.entry.status,
            _ if state.deleted => WorkspaceStatus::Deleted,
            None if state.awaits_answer(&self.me().id()) => WorkspaceStatus::Requested,
            None if self.workspace.is_former() && self.workspace.require_may_sign().is_err() => {
                WorkspaceStatus::Requested
            }
            None => WorkspaceStatus::Removed,
            Some(_) if state.is_archived() => WorkspaceStatus::Archived,
            Some(_) if state.frozen => WorkspaceStatus::Frozen,
            Some(_) => WorkspaceStatus::Active,
        }
    }

    pub fn require_member(&self) -> Result<()> {
        let (name, access) = (&self.entry.name, self.access());
        let saved = || {
            let notice = self.store().meta(NOTICE).ok().flatten();
            notice.unwrap_or(String::from(
                "Your private area, and any work of yours that had not been shared, go to your personal workspace.",
            ))
        };
        Err(match self.status() {
            _ if access.log.is_empty() => ErrorCode::RemoteUnavailable
                .because(format!("{name} has not been downloaded to this device yet. Sync it first.")),
            WorkspaceStatus::Deleted => {
                ErrorCode::Removed.because(format!("{name} has been deleted by its owner. {}", saved()))
            }
            WorkspaceStatus::Requested => {
                ErrorCode::Forbidden.because("An admin has not approved your request to join yet.")
            }
            WorkspaceStatus::Removed => match access.state().members.get(&self.me().id()) {
                Some(member) if member.heir.is_some() && self.workspace.require_may_sign().is_err() => coterie_sync::Error::Replaced.into(),
Some(_) if self.workspace.own_membership(&self.account.seed).is_some() => ErrorCode::Removed.because(format!("You were removed from {name}, and have joined again on another device. To bring this one back, open the same invitation here (`coterie join LINK`).")),
Some(_) => ErrorCode::Removed.because(format!("You are no longer a member of {name}. {}", saved())),
                None => ErrorCode::Removed.because(format!(
                    "Your joining {name} was not confirmed: the link had closed, or the request was turned down. {}",
                    saved()
                )),
            },
            _ => return Ok(()),
        })
    }

    pub fn require_unarchived(&self) -> Result<()> {
        let message = format!("{} is archived. It can be exported, and an admin can unarchive it.", self.entry.name);
        ErrorCode::Archived.unless(!self.access().state().is_archived(), message)
    }

    pub fn require_role(&self, role: Role) -> Result<()> {
        if self.role() >= Some(role) { Ok(()) } else { Err(Refusal::Needs(role).into()) }
    }

    pub fn require_shared(&self) -> Result<()> {
        ErrorCode::Invalid.unless(
            !self.entry.is_personal(),
            "The personal workspace is yours alone. Create a shared one, or name one with -w.",
        )
    }

    pub fn may_write(&self, scope: ScopeId) -> bool {
        let access = self.access();
        access.state().may_write(&self.me().id(), scope)
            && access.state().permission_at(&self.me().id(), scope, self.now()) == Some(Permission::Write)
    }

    pub fn require_writable(&self, scope: ScopeId) -> Result<()> {
        self.require_member()?;
        self.require_unarchived()?;
        self.require_role(Role::Member)?;
        ErrorCode::Forbidden.unless(
            self.may_write(scope),
            "You can read this, but not change it. Ask whoever shared it for write access.",
        )
    }

    /// What may be seen now: not the other profiles' items, nor those whose grant has expired.
    pub fn filter(&self) -> Result<Filter> {
        // A sync purges what is unreadable, so few of these scopes have anything to hide.
        Ok(Filter {
            hidden_scopes: self.store().scopes_with_items(&self.workspace.unreadable_scopes())?,
            ..self.profile_filter()?
        })
    }

    fn profile_filter(&self) -> Result<Filter> {
        let hidden_profiles = if self.entry.is_personal() { settings::profiles(self)?.hidden() } else { Vec::new() };
        Ok(Filter { hidden_profiles, ..Filter::default() })
    }

    pub fn visible(&self, id: Id) -> Result<Option<Summary>> {
        let filter = self.profile_filter()?;
        let is_readable = |item: &Summary| item.scope.is_none() || self.may_read(item.scope);
        Ok(self
            .store()
            .summary(id)?
            .filter(|item| is_readable(item) && filter.admits(item) && !kind::is_setting(&item.kind)))
    }

    /// By its id, or by enough of the start of it. A private item also answers to the id that it had before its owner's
    /// account was replaced.
    pub fn find(&self, id: &str) -> Result<Summary> {
        let found = if id.len() < LEAST_ID_CHARS { Vec::new() } else { self.store().with_id_prefix(id)? };
        ErrorCode::Invalid.unless(found.len() < 2, "More than one item's id begins so. Give more of it.")?;
        let found = match (found.first(), id.parse()) {
            (None, Ok(id)) => self.workspace.successor(id)?,
            (found, _) => found.map(|item| item.id),
        };
        let visible = found.map(|id| self.visible(id)).transpose()?.flatten();
        visible.ok_or_else(|| ErrorCode::NotFound.because(format!("There is no item {id} in {}.", self.entry.name)))
    }

    pub fn find_kind(&self, id: &str, kind: &str) -> Result<Summary> {
        let item = self.find(id)?;
        ErrorCode::Invalid.unless(
            item.kind == kind,
            format!("\"{}\" is of the kind {}, and this needs the kind {kind}.", item.title, item.kind),
        )?;
        Ok(item)
    }

    pub fn load(&self, item: &Summary) -> Result<Item> {
        Ok(self.store().item(item.id)?.ok_or(coterie_store::Error::Erased)?)
    }
}
