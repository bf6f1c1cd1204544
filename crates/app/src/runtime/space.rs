//! A command's hold on an open workspace. It gives the connection back for the next command, and tells those who watch.

use std::sync::Arc;

use coterie_content::view::View;
use coterie_device::account::Account;
use coterie_device::registry::{Entry, PERSONAL};
use coterie_error::Result;

use super::app::App;

pub struct Space {
    pub app: App,
    view: Option<View>,
}

impl std::ops::Deref for Space {
    type Target = View;

    fn deref(&self) -> &View {
        self.view.as_ref().expect("it is taken only on drop")
    }
}

impl std::ops::DerefMut for Space {
    fn deref_mut(&mut self) -> &mut View {
        self.view.as_mut().expect("it is taken only on drop")
    }
}

impl Drop for Space {
    fn drop(&mut self) {
        let Some(view) = self.view.take() else { return };
        if view.has_new_settings.get() {
            self.app.schedule.edited(view.entry.id);
        }
        self.app.keep_idle(view);
    }
}

impl Space {
    pub fn open(app: &App, entry: Entry) -> Result<Self> {
        Self::open_quietly(app, app.account()?, entry)
    }

    /// Opens it without this counting as a use of the account's keys.
    pub fn open_quietly(app: &App, account: Arc<Account>, entry: Entry) -> Result<Self> {
        let idle = app.take_idle(entry.id);
        Ok(Self { app: app.clone(), view: Some(View::open(account, entry, idle)?) })
    }

    pub fn personal(app: &App) -> Result<Self> {
        Self::open(app, app.account()?.entry(Some(PERSONAL))?)
    }

    /// Runs `work` on the personal workspace, which may be this one and in a transaction.
    pub fn in_personal<T>(&self, work: impl FnOnce(&Self) -> Result<T>) -> Result<T> {
        if self.entry.is_personal() { work(self) } else { work(&Self::personal(&self.app)?) }
    }

    pub fn announce(&self) {
        self.app.announce(&self.entry);
    }
}
