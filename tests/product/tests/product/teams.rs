use crate::prelude::*;

fn roles(person: &Device) -> Vec<String> {
    let members = person.get("member.list");
    texts(&members, "name")
        .into_iter()
        .zip(texts(&members, "role"))
        .map(|(name, role)| format!("{name} {role}"))
        .collect()
}

on_every_remote! {
    fn each_role_can_do_what_the_table_says_and_no_more(world) {
        let (ada, [admin, member, viewer, _]) = world.team(["admin", "member", "viewer", "member"]);
        let people = [&viewer, &member, &admin, &ada];
        let note = ada.write("Note", "heron");
        world.converge(&people);
        let link = ada.get("link.create")["id"].clone();
        let commands = [
            (0, "item.show", json!({"id": note})),
            (0, "search", json!({"text": "heron"})),
            (0, "member.list", json!({})),
            (1, "item.add", json!({"kind": "document", "title": "New"})),
            (1, "item.edit", json!({"id": note, "body": "heron too"})),
            (2, "invite.create", json!({"name": "Flo"})),
            (2, "link.create", json!({})),
            (2, "link.revoke", json!({"id": link})),
            (2, "member.role", json!({"name": "Ed", "role": "viewer"})),
            (2, "workspace.rotate_key", json!({})),
            (2, "workspace.edit", json!({"description": "New"})),
            (2, "settings.set", json!({"key": "theme", "value": "dark", "shared": true})),
        ];
        for (least, command, args) in commands {
            people[..least].iter().for_each(|person| assert_eq!(person.refusal(command, args.clone()), Forbidden, "{} {command}", person.name));
            people[least..].iter().for_each(|person| drop(person.call(command, args.clone())));
        }
        let once = [("member.add", json!({"name": "Gus"})), ("member.remove", json!({"name": "Gus"})), ("workspace.archive", json!({})), ("workspace.unarchive", json!({}))];
        for (rank, person) in people.iter().enumerate() {
            for (command, args) in once.clone() {
                if rank < 2 { assert_eq!(person.refusal(command, args), Forbidden) } else { drop(person.call(command, args)) }
            }
        }
        for (command, args) in [("workspace.transfer", json!({"name": "Ed"})), ("workspace.delete", json!({})), ("member.remove", json!({"name": "Ada"})), ("member.role", json!({"name": "Ada", "role": "member"}))] {
            people[..3].iter().for_each(|person| assert_eq!(person.refusal(command, args.clone()), Forbidden, "{} {command}", person.name));
        }

        world.converge(&people);
        member.call("item.trash", json!({"id": note}));
        assert_eq!(viewer.refusal("trash.empty", json!({})), Forbidden);
        assert_eq!(member.get("trash.empty"), json!({"erased": 0, "kept": 1}));
        world.converge(&people);
        assert_eq!(admin.get("trash.empty"), json!({"erased": 1, "kept": 0}));

        assert_eq!(ada.refusal("workspace.leave", json!({})), Forbidden);
        people[..3].iter().for_each(|person| drop(person.get("workspace.leave")));
        ada.sync();
        assert_eq!(roles(&ada), ["Ada owner", "Ed viewer"]);
        assert_eq!(texts(&member.get("workspace.list"), "slug"), ["personal"]);
    }

    fn the_inviter_sees_what_became_of_each_invitation(world) {
        let ada = world.owner();
        let [ben, cy, di, ed] = ["Ben", "Cy", "Di", "Ed"].map(|name| world.person(name));
        let invite = |person: &Device, expires_in| {
            let sent = ada.call("invite.create", json!({"name": person.name, "role": "subuser", "email": person.email(), "expires_in": expires_in}));
            assert_eq!(person.call("invitation.add", json!({"link": sent["link"]}))["id"], sent["id"]);
            json!({"id": sent["id"]})
        };
        let (accepted, declined, withdrawn, expired) = (invite(&ben, "7d"), invite(&cy, "7d"), invite(&di, "7d"), invite(&ed, "1s"));
        let listed = &ben.get("invitation.list")[0];
        assert_eq!(["workspace_name", "role", "invited_by", "status"].map(|name| &listed[name]), ["Team", "member", "Ada", "pending"]);

        ben.call("invitation.accept", accepted);
        assert_eq!(cy.call("invitation.decline", declined)["pending"], false);
        std::thread::sleep(std::time::Duration::from_secs(1));
        ada.call("invite.withdraw", withdrawn.clone());
        assert_eq!(texts(&ada.get("invite.list"), "status"), ["accepted", "declined", "withdrawn", "expired"]);
        assert_eq!((di.refusal("invitation.accept", withdrawn), ed.refusal("invitation.accept", expired)), (LinkRevoked, LinkExpired));
        assert_eq!(ada.refusal("invite.create", json!({"name": "ben"})), Conflict);
        assert_eq!(ada.refusal("invite.create", json!({"name": "Flo", "role": "owner"})), Invalid);
        assert_eq!(ada.get("member.list")[1]["invited_by"], "Ada");
        assert_eq!(texts(&cy.get("workspace.list"), "slug"), ["personal"]);
    }

    fn revoked_expired_used_up_and_already_a_member_are_told_apart(world) {
        let ada = world.owner();
        let (ben, cy) = (world.person("Ben"), world.person("Cy"));
        let [once, revoked, expired, open] = [json!({"max_uses": 1}), json!({}), json!({"expires_in": "1s"}), json!({"role": "viewer"})].map(|terms| ada.call("link.create", terms));
        assert_eq!(ada.refusal("link.create", json!({"role": "admin"})), Invalid);
        ada.call("link.revoke", revoked.clone());
        ben.call("workspace.join", once.clone());
        std::thread::sleep(std::time::Duration::from_secs(1));

        assert_eq!([once, revoked, expired].map(|link| cy.refusal("workspace.join", link)), [LinkUsedUp, LinkRevoked, LinkExpired]);
        assert_eq!(ben.refusal("workspace.join", open.clone()), Conflict);
        assert_eq!(cy.call("workspace.join", open)["role"], "viewer");
        ada.sync();
        let links = ada.get("link.list");
        assert_eq!(links.as_array().unwrap().iter().map(|it| json!([it["uses"], it["active"]])).collect::<Value>(), json!([[1, false], [0, false], [0, false], [1, true]]));
    }

    fn a_member_added_directly_binds_their_own_keys_with_the_password(world) {
        let (ada, ben) = (world.owner(), world.person("Ben"));
        let added = ada.call("member.add", json!({"name": "Benjamin"}));
        ada.call("member.role", json!({"name": "Benjamin", "role": "viewer"}));
        assert_eq!(roles(&ada), ["Ada owner", "Benjamin viewer"]);
        assert_eq!(ben.refusal("workspace.join", json!({"link": added["link"]})), PasswordNeeded);
        assert_eq!(ben.refusal("workspace.join", json!({"link": added["link"], "password": "guess"})), Forbidden);
        ben.call("workspace.join", added.clone());

        assert_eq!(world.person("Imposter").refusal("workspace.join", added), LinkUsedUp);
        ada.sync();
        assert_eq!((roles(&ada), &ada.get("member.list")[1]["waiting"]), (vec!["Ada owner".into(), "Benjamin viewer".into()], &json!(false)));
    }

    fn work_that_a_demotion_cuts_off_is_saved_and_can_be_taken_in(world) {
        let (ada, [ben]) = world.team(["member"]);
        ben.write("In time", "");
        world.converge(&[&ada, &ben]);
        assert_eq!(world.offline(|| ada.call("member.role", json!({"name": "Ben", "role": "viewer"})))["pending"], true);
        ben.write("Too late", "sent");
        ben.sync();
        ben.write("Unsent", "never sent");
        world.converge(&[&ada, &ben]);
        assert_eq!((ada.titles(), ben.found_in(Some("personal"), "sent")), (vec!["In time".into()], vec!["Too late".into(), "Unsent".into()]));

        let aside = ada.call("activity", json!({"category": "rejected"}));
        assert_eq!((&aside[0]["action"], &aside[0]["by"]), (&json!("set aside"), &json!("Ben")));
        ada.call("activity.take_in", json!({"id": aside[0]["id"]}));
        world.converge(&[&ada, &ben]);
        assert_eq!(ben.titles(), ["In time", "Too late"]);
    }

    fn someone_with_only_the_files_asks_to_join_and_is_approved_by_their_safety_code(world) {
        let (ada, ben) = (world.owner(), world.person("Ben"));
        ada.write("Plan", "");
        ada.call("invite.create", json!({"name": "Lost link", "email": ben.email()}));
        ben.set_google_client("secret");
        let asked = ben.call("workspace.request", world.place());
        assert_eq!((&asked["status"], ben.refusal("item.list", json!({}))), (&json!("requested"), Forbidden));

        ada.sync();
        let request = ada.get("request.list")[0].clone();
        assert_eq!(request["name"], "Ben");
        assert_eq!(ada.refusal("request.approve", json!({"id": request["id"], "safety_code": "12345"})), Invalid);
        ada.call("request.approve", json!({"id": request["id"], "safety_code": asked["safety_code"]}));
        ben.sync();
        assert_eq!((ben.titles(), &ben.get("workspace.show")["slug"]), (vec!["Plan".into()], &json!("team")));
    }

    fn someone_who_forgot_their_request_is_told_how_to_get_in_and_does(world) {
        let (ada, ben) = (world.owner(), world.person("Ben"));
        ada.write("Plan", "");
        ada.call("invite.create", json!({"name": "Lost link", "email": ben.email()}));
        ben.set_google_client("secret");
        let code = ben.call("workspace.request", world.place())["safety_code"].take();
        ada.sync();
        ada.call("request.approve", json!({"id": ada.get("request.list")[0]["id"], "safety_code": code}));
        assert!(ben.call("workspace.forget", json!({}))["warnings"].to_string().contains("ask again"));
        assert_eq!(ben.call("workspace.request", world.place())["status"], "active");
        assert_eq!(ben.titles(), ["Plan"]);
    }

    fn someone_from_another_workspace_finds_the_invitation_in_their_list(world) {
        let (ada, [ben]) = world.team(["member"]);
        let mut second = world.place();
        second["name"] = "Second".into();
        ada.call("workspace.create", second);
        assert_eq!(ada.get("member.contacts"), json!(["Ben"]));
        assert_eq!(ada.call("invite.create", json!({"name": "Ben", "via": "team"}))["delivered"], true);
        ben.sync();
        assert_eq!(ben.call("invitation.accept", json!({"id": ben.get("invitation.list")[0]["id"]}))["name"], "Second");
    }
}

#[test]
fn a_removed_device_saves_its_work_drops_the_rest_and_can_be_invited_back() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["member"]);
    ada.write("Plan", "heron");
    let link = ada.get("link.create");
    world.converge(&[&ada, &ben]);
    ben.write("Unsent", "otter");
    ada.call("member.remove", json!({"name": "Ben"}));

    assert_eq!(
        [ben.refusal("sync.now", json!({})), ben.refusal("item.list", json!({})), ben.refusal("workspace.join", link)],
        [Removed, Removed, LinkRevoked]
    );
    assert_eq!(
        (ben.found_in(Some("personal"), "otter"), ben.found_in(Some("personal"), "heron")),
        (vec!["Unsent".into()], vec![])
    );
    assert!(
        ben.underneath().parcels().unwrap().is_empty()
            && ben.underneath().store.number("SELECT count(*) FROM revisions", []).unwrap() == 0
    );

    ben.call("workspace.join", ada.call("invite.create", json!({"name": "Ben"})));
    world.converge(&[&ada, &ben]);
    assert_eq!((ben.titles(), roles(&ada)), (vec!["Plan".into()], vec!["Ada owner".into(), "Ben member".into()]));
    let actions = texts(&ada.call("activity", json!({"by": "Ada"})), "action");
    assert!(
        ["created", "invited", "wrote", "removed", "rotated the key of", "made a share link"]
            .iter()
            .all(|action| actions.contains(&action.to_string())),
        "{actions:?}"
    );
}

#[test]
fn two_people_who_race_for_a_last_use_end_with_one_member() {
    let world = World::new(Remote::Folder);
    let ada = world.owner();
    let link = ada.call("link.create", json!({"max_uses": 1}))["link"].clone();
    let racers = ["Ben", "Cy"].map(|name| {
        let (person, own_copy) = (world.person(name), world.path(&format!("folder of {name}")));
        coterie_product_tests::copy_tree(&world.folder(), &own_copy);
        person.call("workspace.join", json!({"link": link, "folder": own_copy}));
        person.write(name, "racing");
        person.sync();
        (person, own_copy)
    });
    racers.iter().for_each(|(_, own_copy)| coterie_product_tests::copy_tree(own_copy, &world.folder()));
    ada.sync();
    assert_eq!((roles(&ada).len(), ada.titles().len()), (2, 1));

    let (loser, own_copy) = racers.iter().find(|(person, _)| ada.titles() != [person.name.clone()]).unwrap();
    coterie_product_tests::copy_tree(&world.folder(), own_copy);
    assert_eq!(loser.refusal("sync.now", json!({})), Removed);
    assert_eq!(loser.found_in(Some("personal"), "racing").len(), 1);
}
