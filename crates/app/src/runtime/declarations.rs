//! Collecting the TypeScript declarations of the commands' types.

use std::any::TypeId;
use std::collections::{BTreeMap, HashSet};

use ts_rs::{Config, TS, TypeVisitor};

pub struct Declarations {
    config: Config,
    seen: HashSet<TypeId>,
    pub by_name: BTreeMap<String, String>,
}

impl TypeVisitor for Declarations {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        if self.seen.insert(TypeId::of::<T>()) {
            if T::output_path().is_some() {
                let declaration = format!("{}export {}\n", T::docs().unwrap_or_default(), T::decl(&self.config));
                let other = self.by_name.insert(T::ident(&self.config), declaration.clone());
                assert!(
                    other.is_none_or(|other| other == declaration),
                    "two types are called {}",
                    T::ident(&self.config)
                );
            }
            T::visit_generics(self);
            T::visit_dependencies(self);
        }
    }
}

impl Default for Declarations {
    fn default() -> Self {
        Self { config: Config::new().with_large_int("number"), seen: HashSet::new(), by_name: BTreeMap::new() }
    }
}

impl Declarations {
    pub fn name<T: TS + 'static>(&mut self) -> String {
        self.visit::<T>();
        T::name(&self.config)
    }
}
