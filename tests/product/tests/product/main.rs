mod account;
mod audience;
mod automation;
mod chat;
mod chat_exports;
mod clock;
mod content;
mod custody;
mod daily_use;
mod deriving;
mod dishonest;
mod documents;
mod drive;
mod drive_sharing;
mod embedding_models;
mod exporting;
mod faults;
mod flooding;
mod folder_choice;
mod grants;
mod importing;
mod inbox;
mod inputs;
mod keeping_back;
mod life;
mod limits;
mod merging;
mod midway;
mod newer;
mod notes;
mod personal;
mod reach;
mod recall;
mod released;
mod repairing;
mod replacing;
mod resources;
mod revising;
mod scale;
mod searching;
mod secrecy;
mod servers;
mod simulation;
mod straining_servers;
mod tables;
mod teams;

mod prelude {
    pub use coterie_app::ErrorCode::*;
    pub use coterie_product_tests::models::{Answer, Models, chunk, says};
    pub use coterie_product_tests::stories::{PERSONAL, sync};
    pub use coterie_product_tests::{Device, Remote, World, on_both_remotes, on_every_remote, texts};
    pub use serde_json::{Value, json};

    pub const NOTHING: [&str; 0] = [];

    /// One person, in their personal workspace.
    pub fn alone() -> (World, Device) {
        let world = World::new(Remote::Folder);
        let ada = world.person("Ada");
        (world, ada)
    }
}
