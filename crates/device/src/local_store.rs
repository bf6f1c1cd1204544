//! What belongs to this installation and never syncs: the registry, the active workspace, Google's tokens.

use std::path::Path;

use coterie_error::Result;
use coterie_keys::Hash;
use coterie_keys::Seed;
use coterie_store::Store;
use parking_lot::Mutex;
use serde::Serialize;
use serde::de::DeserializeOwned;

pub const FILE: &str = "device.db";

pub struct Device(Mutex<Store>);

impl Device {
    /// One that is still under a replaced seed's key is put under this one's.
    pub fn open(home: &Path, seed: &Seed) -> Result<Self> {
        let (path, key) = (home.join(FILE), |seed: &Seed| seed.database_key("device"));
        let mut store = Store::open_values(&path, &key(seed));
        for old in seed.former() {
            if matches!(store, Err(coterie_store::Error::Damaged)) {
                store = coterie_store::rekey(&path, &key(&old), &key(seed))
                    .and_then(|()| Store::open_values(&path, &key(seed)));
            }
        }
        Ok(Self(Mutex::new(store?)))
    }

    /// What was kept for one workspace is kept for another.
    pub fn rename(&self, old: Hash, new: Hash) -> Result<()> {
        Ok(self.0.lock().rename_meta(&old.to_string(), &new.to_string())?)
    }

    pub fn get<T: DeserializeOwned + Default>(&self, key: &str) -> Result<T> {
        Ok(self.0.lock().meta(key)?.unwrap_or_default())
    }

    pub fn set(&self, key: &str, value: &impl Serialize) -> Result<()> {
        Ok(self.0.lock().set_meta(key, value)?)
    }

    pub fn id(&self) -> Result<coterie_model::Id> {
        self.get::<Option<_>>("id")?.map_or_else(
            || self.update("id", |id: &mut Option<_>| Ok(*id.get_or_insert_with(coterie_model::Id::random))),
            Ok,
        )
    }

    /// Changes a value with no other process writing in between.
    pub fn update<T: Serialize + DeserializeOwned + Default, R>(
        &self,
        key: &str,
        change: impl FnOnce(&mut T) -> Result<R>,
    ) -> Result<R> {
        let store = self.0.lock();
        store.transaction(|| {
            let mut value = store.meta(key)?.unwrap_or_default();
            let result = change(&mut value)?;
            store.set_meta(key, &value)?;
            Ok(result)
        })
    }
}
