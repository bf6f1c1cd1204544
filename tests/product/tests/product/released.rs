//! What earlier versions stored. These files are never made again: every later version has to read them as they are.

use std::path::{Path, PathBuf};

use coterie_keys::{Hash, ScopeKey, Seed};
use coterie_product_tests::copy_tree;
use coterie_sync::batch::{Header, open_body, position};

use crate::prelude::*;

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../fixtures/1").join(name)
}

fn expected() -> Value {
    serde_json::from_slice(&std::fs::read(fixture("vectors.json")).unwrap()).unwrap()
}

fn assert_whole(person: &Device) {
    let [talk, file] = ["conversation", "file"].map(|kind| person.call("item.list", json!({"kind": kind}))[0].take());
    assert_eq!(
        [&talk["author"], &talk["edited_by"], &file["edited_by"]],
        [&json!("Ada"), &json!("Ben"), &file["author"]]
    );
    assert_eq!(person.digest(), expected()["digest"]);
    assert_eq!(person.titles(), ["Plan", "Secret", "Stock", "Talk", "[Ben's copy] Plan", "note.txt"]);
    assert_eq!(
        (person.found("cafe"), texts(&person.get("member.list"), "name")),
        (vec!["Talk".into()], vec!["Ada".into(), "Ben".into()])
    );

    let path = person.app.config.home.join("out");
    person.call("file.save", json!({"id": file["id"], "path": path}));
    assert_eq!(std::fs::read_to_string(path).unwrap(), "wren");
}

/// A new device gets the workspace from its link, and another from its backup.
fn join_and_restore(fixture: &Path, expected: &Value, assert_whole: fn(&Device)) {
    let world = World::new(Remote::Folder);
    copy_tree(&fixture.join("shared"), &world.folder());
    let ways = [
        ("workspace.join", json!({"link": expected["link"], "folder": world.folder()})),
        ("backup.restore", json!({"path": fixture.join("backup.zip")})),
    ];
    for (command, args) in ways {
        let ada = world.device(command, "Ada");
        ada.call("account.restore", expected.clone());
        ada.call("workspace.switch", ada.call(command, args));
        assert_whole(&ada);
    }
}

#[test]
fn the_data_directory_opens_whole_and_goes_on_syncing() {
    let world = World::new(Remote::Folder);
    copy_tree(&fixture(""), world.root.path());
    let ada = world.device("home", "Ada");
    assert_whole(&ada);
    assert_eq!(
        (ada.found_in(Some("personal"), "heron"), texts(&ada.get("provider.list"), "name")),
        (vec!["Diary".into()], vec!["Local".into()])
    );
    ada.call("workspace.connect", world.place());
    ada.write("New", "");
    assert_eq!((&ada.sync()["sent"], &ada.sync()["warnings"]), (&json!(1), &json!([])));
}

#[test]
fn the_shared_folder_opens_whole_from_its_link_and_so_does_the_backup() {
    join_and_restore(&fixture(""), &expected(), assert_whole);
}

#[test]
fn the_wrap_and_the_batch_open_as_pinned() {
    let vectors = expected();
    let (text, bytes) = (
        |name: &str| vectors[name].as_str().unwrap(),
        |name: &str| coterie_keys::reexport::hex::decode(vectors[name].as_str().unwrap()).unwrap(),
    );
    let identity = Seed::from_phrase(text("phrase")).unwrap().identity(&[7; 16]);
    assert_eq!(identity.id().to_string(), text("signer"));
    let key = ScopeKey::unwrap(&Hash([1; 32]), &text("key_id").parse().unwrap(), &bytes("wrap"), &identity).unwrap();
    let (header, signature) = Header::decode(&bytes("header")).unwrap();
    assert_eq!(
        (header.hash().to_string().as_str(), header.author.signed(&header.hash(), &signature)),
        (text("batch_hash"), true)
    );
    assert_eq!(header.sign(&identity).to_vec(), bytes("header"));
    let at = position(&header.workspace, &header.author, &header.links, 0, header.parts[0].item, header.parts[0].place);
    assert_eq!(open_body(&key, &at, &bytes("body")).unwrap()[0].data, text("revision"));
}

mod with_a_server_and_a_replaced_account {
    use coterie_product_tests::servers::Program;

    use super::*;

    fn fixture(name: &str) -> PathBuf {
        super::fixture("../2").join(name)
    }

    fn expected() -> Value {
        serde_json::from_slice(&std::fs::read(fixture("vectors.json")).unwrap()).unwrap()
    }

    fn assert_whole(ada: &Device) {
        assert_eq!(ada.digest(), expected()["digest"]);
        assert_eq!(
            ada.titles(),
            ["After", "Diary", "Pay", "Plan", "Private", "Stock", "[Ben's copy] Plan", "note.txt"]
        );
        assert_eq!(texts(&ada.get("member.list"), "name"), ["Ada", "Ben"]);
        assert_eq!(ada.get("group.list")[0]["members"], json!(["Ben"]));
        assert_eq!([ada.found("egret"), ada.found("bolts")], [["Diary"], ["Stock"]]);
        let plan = json!({"id": expected()["plan"]});
        assert_eq!(ada.call("item.show", plan.clone())["author"], "Ada");
        assert_eq!(texts(&ada.call("comment.list", plan), "text"), ["@Ada see this"]);
        let path = ada.app.config.home.join("out");
        ada.call("file.save", json!({"id": ada.call("item.list", json!({"kind": "file"}))[0]["id"], "path": path}));
        assert_eq!(std::fs::read_to_string(path).unwrap(), "wren");
    }

    #[test]
    fn the_data_directory_opens_whole_and_goes_on_syncing() {
        let Some(world) = World::on(Program::RcloneWebDav, &[]) else { return };
        copy_tree(&fixture(""), world.root.path());
        copy_tree(&fixture("shared"), &world.folder());
        let ada = world.device("home", "Ada");
        assert_whole(&ada);
        assert_eq!(ada.found_in(PERSONAL, "heron"), ["Journal"]);
        assert_eq!(texts(&ada.get("provider.list"), "name"), ["OpenAI"]);
        assert_eq!(texts(&ada.get("window.resume")["drafts"], "text"), ["half a thought"]);
        assert_eq!(texts(&ada.get("storage.list"), "url"), [expected()["address"].as_str().unwrap()]);
        assert_eq!(texts(&ada.get("account.replacement")["workspaces"], "status"), ["done"]);
        // That server is gone, and with no login its port is not tried.
        ada.call("storage.forget", json!({"url": expected()["address"]}));
        ada.call("workspace.connect", world.place());
        ada.write("New", "");
        assert_eq!((&ada.sync()["sent"], &ada.sync()["warnings"]), (&json!(1), &json!([])));
    }

    #[test]
    fn the_servers_files_open_whole_from_their_link_and_so_does_the_backup() {
        join_and_restore(&fixture(""), &expected(), assert_whole);
    }
}
