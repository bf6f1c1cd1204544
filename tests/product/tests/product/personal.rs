use crate::prelude::*;

const PERSONAL: Option<&str> = Some("personal");

on_both_remotes! {
    fn the_phrase_and_a_sign_in_bring_everything_back_and_offline_work_is_merged(world) {
        let laptop = world.owner();
        laptop.write("Shared plan", "");
        laptop.call("workspace.switch", json!({"slug": "personal"}));
        laptop.write("On the laptop", "");
        let desktop = world.restored(&laptop, "desktop");
        desktop.write("On the desktop", "");

        laptop.call("workspace.connect", world.place());
        match world.remote {
            Remote::Drive => desktop.set_up_google(),
            Remote::Folder | Remote::Server(_) => drop(desktop.call("workspace.connect", world.place())),
        }
        world.converge(&[&laptop, &desktop]);
        assert_eq!(laptop.titles(), ["On the desktop", "On the laptop"]);
        assert_eq!(desktop.get("account.status")["name"], "Ada");
        assert_eq!(texts(&desktop.call_in(Some("team"), "item.list", json!({})), "title"), ["Shared plan"]);
        assert_eq!(desktop.call_in(Some("team"), "member.list", json!({})).as_array().unwrap().len(), 1);
        assert!(!world.drive.state().requests.iter().any(|request| request.query.contains_key("trigger_onepick")));
    }
}

#[test]
fn two_devices_that_each_made_app_data_files_come_together() {
    let world = World::new(Remote::Drive);
    let laptop = world.person("Ada");
    let desktop = world.restored(&laptop, "desktop");
    desktop.set_up_google();
    world.drive.state().settings =
        fake_drive::Settings { lagging_listings: true, page_size: Some(5), ..Default::default() };
    for (device, title) in [(&laptop, "Laptop"), (&desktop, "Desktop")] {
        device.write(title, "");
        device.call("workspace.connect", json!({"drive": true}));
    }
    assert_eq!(world.drive.state().files.len(), 12);

    world.drive.state().settings.lagging_listings = false;
    [&laptop, &desktop]
        .iter()
        .for_each(|device| device.underneath().store.set_meta("app_data_listed", &(0, 0)).unwrap());
    world.converge(&[&laptop, &desktop]);
    assert_eq!(laptop.titles(), ["Desktop", "Laptop"]);
}

#[test]
fn profiles_separate_the_personal_workspace_and_no_shared_one() {
    let world = World::new(Remote::Folder);
    let ada = world.owner();
    ada.write("Shared", "heron");
    let home = ada.call_in(PERSONAL, "item.add", json!({"kind": "document", "title": "Home", "body": "heron"}));
    ada.call("profile.create", json!({"name": "Work"}));
    assert_eq!(ada.refusal("profile.create", json!({"name": "work"})), Conflict);
    ada.call("profile.switch", json!({"name": "Work"}));
    assert_eq!(ada.titles(), ["Shared"]);

    ada.call("workspace.switch", json!({"slug": "personal"}));
    ada.write("Job", "heron");
    assert_eq!((ada.found("heron"), ada.refusal("item.show", home)), (vec!["Job".into()], NotFound));
    ada.call("profile.rename", json!({"name": "Work", "new_name": "Office"}));
    assert_eq!(
        ada.get("profile.list"),
        json!([{"name": "Default", "active": false}, {"name": "Office", "active": true}])
    );
    ada.call("profile.delete", json!({"name": "Office"}));
    assert_eq!(
        (ada.found("heron"), ada.refusal("profile.delete", json!({"name": "Default"}))),
        (vec!["Home".into()], Invalid)
    );
}
