use coterie_product_tests::files_under;

use crate::prelude::*;

fn holds(bytes: &[u8], text: &str) -> bool {
    let wide: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    [text.as_bytes(), &wide]
        .iter()
        .any(|needle| bytes.windows(needle.len()).any(|window| window.eq_ignore_ascii_case(needle)))
}

/// The files, on any device or on the remote, whose name or bytes show this text.
pub fn leaks(world: &World, text: &str) -> Vec<String> {
    let on_disk = files_under(world.root.path())
        .into_iter()
        .map(|path| (path.display().to_string(), std::fs::read(path).unwrap_or_default()));
    let on_drive: Vec<_> = world
        .drive
        .state()
        .files
        .values()
        .map(|file| (format!("{} {}", file.name, file.description), file.content().to_vec()))
        .collect();
    on_disk
        .chain(on_drive)
        .filter(|(name, bytes)| holds(name.as_bytes(), text) || holds(bytes, text))
        .map(|(name, _)| name)
        .collect()
}

on_both_remotes! {
    fn no_title_name_or_text_is_in_any_byte_on_a_disk_or_the_remote(world) {
        let (ada, [ben]) = world.team(["member"]);
        ada.call("account.rename", json!({"name": "Zebedee"}));
        ben.call("member.edit", json!({"name": "Quillon", "email": "quillon@example.org"}));
        ada.call("workspace.edit", json!({"name": "Marmalade", "description": "Xylophone"}));
        ada.make(json!({"kind": "document", "title": "Porcupine", "body": "Albatross", "tags": ["Tangerine"]}));
        ada.call_in(Some("personal"), "item.add", json!({"kind": "conversation", "title": "Kumquats", "body": "Narwhals"}));
        world.converge(&[&ada, &ben]);
        assert_eq!(ben.found("albatross"), ["Porcupine"]);

        for text in ["Zebedee", "Quillon", "Marmalade", "Xylophone", "Porcupine", "Albatross", "Tangerine", "Kumquats", "Narwhals", "ya29."] {
            assert_eq!(leaks(world, text), NOTHING, "{text}");
        }
        ada.call("export", json!({"path": world.path("export.json")}));
        assert_eq!(leaks(world, "Albatross").len(), 1, "the search would find a leak");
    }

    fn a_removed_member_opens_nothing_sealed_since_and_a_newcomer_reads_it_all(world) {
        let (ada, [ben, cy]) = world.team(["member", "member"]);
        ada.write("Before", "oldword");
        world.converge(&[&ada, &ben, &cy]);
        let removed = ben.underneath();
        assert!(world.readable_by(removed.id, &[&removed.me]).contains("oldword"));

        cy.write("Written before, sealed after", "lateword");
        ada.call("member.remove", json!({"name": "Ben"}));
        ada.write("After", "newword");
        ada.get("workspace.rotate_key");
        world.converge(&[&ada, &cy]);
        assert_eq!(world.readable_by(removed.id, &[&removed.me]), "");
        let every_batch = coterie_product_tests::forging::opened(&ada.underneath().parcels().unwrap(), &removed.access().keyring);
        assert!(every_batch.contains("oldword") && !every_batch.contains("lateword") && !every_batch.contains("newword"));
        assert_eq!(world.bring_in(&ada, "Di", "viewer").digest(), ada.digest());
    }

    fn erased_text_is_in_no_database_and_no_pack_and_a_device_that_was_away_does_not_bring_it_back(world) {
        let (ada, [ben, cy]) = world.team(["member", "member"]);
        let (doomed, _) = (ben.write("Doomed", "firstdraft"), ben.write("Kept", "keptword"));
        ben.edit(&doomed, "seconddraft");
        world.converge(&[&ada, &ben, &cy]);
        let old_files = world.remote_files();
        ben.call("item.trash", json!({"id": doomed}));
        assert_eq!(ben.get("trash.empty"), json!({"erased": 1, "kept": 0}));
        world.converge(&[&ada, &ben]);
        world.set_remote_files(&old_files);
        cy.sync();
        world.converge(&[&ada, &ben, &cy]);

        let owner = ada.underneath();
        let mut everything = world.readable_by(owner.id, &[&owner.me]);
        for workspace in [&ada, &ben, &cy].map(Device::underneath) {
            everything += &coterie_product_tests::forging::opened(&workspace.parcels().unwrap(), &owner.access().keyring);
            let stores = [&workspace.store, workspace.store.index().unwrap()];
            let tables = |store: &coterie_store::Store| store.all("SELECT name FROM sqlite_schema WHERE sql LIKE 'CREATE TABLE%'", [], |row| row.get::<_, String>(0)).unwrap();
            for (store, table) in stores.into_iter().flat_map(|store| tables(store).into_iter().map(move |table| (store, table))) {
                let cells = store.all(&format!("SELECT * FROM {table}"), [], |row| {
                    Ok((0..row.as_ref().column_count()).map(|at| String::from_utf8_lossy(row.get_ref_unwrap(at).as_bytes().unwrap_or_default()).into_owned()).collect::<String>())
                });
                everything += &cells.unwrap().concat();
            }
        }
        assert!(everything.contains("keptword"));
        assert!(["draft", "Doomed", "doomed"].iter().all(|text| !everything.contains(text)));
    }
}
