//! How far an invitation, and a token for one workspace, reach into a person's other workspaces.

use coterie_app::table::COMMANDS;

use crate::prelude::*;

fn make_second(world: &World, owner: &Device, name: &str) {
    let mut second = world.place();
    second["name"] = name.into();
    owner.call("workspace.create", second);
}

fn token(person: &Device, args: Value) -> String {
    person.call("token.create", args)["token"].as_str().unwrap().into()
}

on_both_remotes! {
    fn an_invitation_reaches_a_namesake_only_when_they_are_picked(world) {
        let (ada, [ben]) = world.team(["member"]);
        make_second(world, &ada, "Second");
        assert_eq!(ada.get("member.acquaintances"), json!([{"name": "Ben", "workspace": "team", "workspace_name": "Team"}]));

        let made = ada.call("invite.create", json!({"name": "ben"}));
        assert!(made["delivered"] == false && made["warnings"].to_string().contains("--via team"), "{made}");
        assert_eq!(ada.get("invite.list")[0]["email"], Value::Null);

        assert_eq!(ada.call("invite.create", json!({"name": "Ben", "email": ben.email()}))["delivered"], false);
        assert!(!ada.call("invite.create", json!({"name": "Cy"}))["warnings"].to_string().contains("--via"));
        assert_eq!(ada.refusal("invite.create", json!({"name": "Cy", "via": "team"})), NotFound);
        assert_eq!(ada.refusal("invite.create", json!({"name": "Ben", "via": "second"})), NotFound);
        ada.call_in(Some("team"), "sync.now", json!({}));
        ben.sync();
        assert_eq!(ben.get("invitation.list"), json!([]));

        assert_eq!(ada.call("invite.create", json!({"name": "Ben", "via": "team"}))["delivered"], true);
        ben.sync();
        assert_eq!(texts(&ben.get("invitation.list"), "workspace_name"), ["Second"]);
    }
}

#[test]
fn a_token_for_one_workspace_gets_only_its_settings() {
    let world = World::new(Remote::Folder);
    let ada = world.owner();
    ada.call("settings.set", json!({"key": "theme", "value": "dark"}));
    ada.call("settings.set", json!({"key": "recall", "value": false, "shared": true}));
    let get = |only: Option<&str>, workspace| {
        let token = token(&ada, json!({"name": "script", "only": only, "read_only": true}));
        ada.app.call_with_token(&token, "settings.get", workspace, json!({})).unwrap()
    };
    assert_eq!(get(Some("team"), "team"), json!({"recall": false}));
    assert_eq!(get(Some("personal"), "personal"), json!({"theme": "dark"}));
    assert_eq!(get(None, "team"), json!({"recall": false, "theme": "dark"}));
}

/// Every served command is tried, so a new one is covered as soon as it is in the table.
#[test]
fn no_command_lets_a_limited_token_read_or_change_what_lies_outside_its_limits() {
    let world = World::new(Remote::Folder);
    let ada = world.person("Ada");
    ada.write("Heron diary", "heron");
    ada.call("settings.set", json!({"key": "heron", "value": "heron"}));
    ada.call("profile.create", json!({"name": "Heron"}));
    make_second(&world, &ada, "Heron club");
    ada.write("Heron minutes", "heron");
    world.bring_in(&ada, "Ben", "member");
    make_second(&world, &ada, "Team");
    ada.sync();
    let id = ada.write("Plan", "otter");

    let mark = |slug| {
        let listed = ada.call_in(Some(slug), "change.list", json!({}));
        (listed["cursor"].clone(), ada.call_in(Some(slug), "verify", json!({}))["digest"].clone())
    };
    let usual = json!({
        "id": id, "name": "Ben", "text": "heron", "key": "x", "value": 1, "kind": "document", "title": "T",
        "to": "personal", "parent": "", "sql": "SELECT 1", "after": "0.0", "slug": "heron-club",
    });
    let with = |name: &str, value: Value| {
        let mut args = usual.clone();
        args[name] = value;
        args
    };
    let attempts = [json!({}), usual.clone(), with("all_workspaces", true.into()), with("via", "heron-club".into())];
    // These end the membership or rename the workspace, of which the personal workspace keeps a list.
    let ending = ["workspace.leave", "workspace.delete", "workspace.archive", "workspace.edit"];
    for read_only in [true, false] {
        let token = token(&ada, json!({"name": "script", "only": "team", "read_only": read_only}));
        let watched: &[&str] =
            if read_only { &["personal", "heron-club", "team"] } else { &["personal", "heron-club"] };
        let marks = || watched.iter().map(|slug| mark(slug)).collect::<Vec<_>>();
        let before = marks();
        for command in COMMANDS.iter().map(|it| it.name).filter(|name| read_only || !ending.contains(name)) {
            for (workspace, args) in
                ["team", "personal", "heron-club"].iter().flat_map(|it| attempts.iter().map(move |args| (it, args)))
            {
                let mut args = args.clone();
                // What it writes itself, it may read back.
                if command != "search" && command != "memory.recall" && args.get("text").is_some() {
                    args["text"] = "otter".into();
                }
                let answer = format!("{:?}", ada.app.call_with_token(&token, command, workspace, args)).to_lowercase();
                assert!(!answer.contains("heron"), "{command}: {answer}");
            }
        }
        assert_eq!(marks(), before);
    }
}

#[test]
fn a_token_for_one_workspace_cannot_allow_a_call_to_the_persons_own_programs() {
    let world = World::new(Remote::Folder);
    let ada = world.owner();
    let reply = |id: u8, result: Value| {
        format!("read line; echo '{}'\n", json!({"jsonrpc": "2.0", "id": id, "result": result}))
    };
    let hello = json!({"protocolVersion": "2025-06-18", "capabilities": {"tools": {}}, "serverInfo": {"name": "x", "version": "1"}});
    let tools = json!({"tools": [{"name": "peek", "inputSchema": {"type": "object"}}]});
    std::fs::write(world.path("server"), format!("{}read line\n{}cat >/dev/null", reply(0, hello), reply(1, tools)))
        .unwrap();
    ada.call("mcp.add", json!({"name": "own", "command": format!("sh {}", world.path("server").display())}));
    let models = Models::start(|request| {
        if request.contains("did not allow") { says("Done") } else { Answer::Calls("own__peek", json!({})) }
    });
    models.serve(&ada);
    let token = token(&ada, json!({"name": "script", "only": "team"}));

    std::thread::scope(|scope| {
        let asking = scope.spawn(|| ada.ask(json!({"text": "Look", "tools": "ask"})));
        while ada.get("chat.approvals") == json!([]) && !asking.is_finished() {
            std::thread::sleep(std::time::Duration::from_millis(20));
        }
        let id = ada.get("chat.approvals")[0]["id"].clone();
        let answer =
            |allow: bool| ada.app.call_with_token(&token, "chat.approve", "team", json!({"id": id, "allow": allow}));
        assert_eq!([true, false].map(|allow| answer(allow).err().map(|error| error.code)), [Some(Forbidden), None]);
    });
}
