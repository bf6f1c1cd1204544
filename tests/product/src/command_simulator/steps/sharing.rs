//! Changing who reaches an item. Each hands over what its person has in view, and nothing else.

use super::prelude::*;
use crate::command_simulator::view::View;

const GROUP: &str = "Crew";

/// Runs a command after which the item, and each that goes with it, has the readers that the device then shows.
fn rehouse(turn: &mut Turn, command: &str, item: &Item, args: Value) -> Option<()> {
    let before = turn.view();
    turn.call(command, args)?;
    let after = turn.view();
    let ids: BTreeSet<&String> =
        [&before, &after].iter().flat_map(|view| view.under(&item.id)).map(|it| &it.id).collect();
    for id in ids {
        let shown = [&before, &after].map(|view| view.find(id));
        let words: Words = shown.iter().flatten().flat_map(|item| item.words.clone()).collect();
        let audience = shown[1].map(|item| turn.audience(Some(item))).unwrap_or_default();
        turn.stage.model.note_moved(&words);
        turn.stage.model.handled.insert((turn.person, id.clone()));
        turn.act(words, audience, after.chain(id), [id.clone()].into());
    }
    Some(())
}

pub fn narrow(turn: &mut Turn) -> Option<()> {
    let item = turn.pick_writable(&["folder"])?;
    rehouse(turn, "access.set", &item, json!({"id": item.id, "access": "restricted"}))
}

fn pick_to_share(turn: &mut Turn, fits: impl Fn(&Item) -> bool) -> Option<Item> {
    let wants_folder = turn.one_in(2);
    let folder = turn.pick(|item| item.is_writable && item.kind == "folder" && fits(item)).filter(|_| wants_folder);
    folder.or_else(|| turn.pick(|item| item.is_writable && fits(item)))
}

pub fn set_access(turn: &mut Turn) -> Option<()> {
    let item = pick_to_share(turn, |item| !item.is_private)?;
    let access = match item.is_open {
        true => turn.any(&["restricted", "restricted", "restricted", "private", "private", "read_only"]),
        false => turn.any(&["open", "open", "open", "restricted", "private", "read_only"]),
    };
    rehouse(turn, "access.set", &item, json!({"id": item.id, "access": access}))
}

pub fn move_item(turn: &mut Turn) -> Option<()> {
    let item = pick_to_share(turn, |_| true)?;
    let parent = turn.destination().parent.filter(|parent| *parent != item.id && Some(parent) != item.parent.as_ref());
    rehouse(turn, "item.edit", &item, json!({"id": item.id, "parent": parent.unwrap_or_default()}))
}

fn hand_over(turn: &mut Turn, view: &View, id: &str, people: &BTreeSet<Person>) {
    let items = view.under(id);
    let words = items.iter().flat_map(|item| item.words.clone()).collect();
    let affects = items.iter().map(|item| item.id.clone()).chain([id.into()]).collect();
    turn.roster().grants.extend(people.iter().map(|person| (id.into(), *person)));
    turn.stage.model.handled.extend(items.iter().map(|item| (turn.person, item.id.clone())));
    turn.act(words, people.iter().copied().map(Reader::Person).collect(), view.chain(id), affects);
}

pub fn grant(turn: &mut Turn) -> Option<()> {
    let is_admin = turn.read("workspace.show", json!({}))?["rights"]["administer"] == true;
    let may_be_open = turn.one_in(6);
    let item = pick_to_share(turn, |item| item.is_private || (is_admin && (may_be_open || !item.is_open)))?;
    let (person, before) = (turn.pick_person(true)?, turn.view());
    let to_group = turn.one_in(3) && each(&turn.read("group.list", json!({}))?).count() > 0;
    let (to, permission) = (if to_group { GROUP } else { turn.name(person) }, turn.any(&["read", "write", "write"]));
    turn.call("grant.set", json!({"id": item.id, "to": to, "permission": permission}))?;
    let people = if to_group { turn.roster().in_group.clone() } else { [person].into() };
    turn.roster().granted_to_group.extend(to_group.then(|| item.id.clone()));
    for view in [before, turn.view()] {
        hand_over(turn, &view, &item.id, &people);
    }
    Some(())
}

pub fn revoke(turn: &mut Turn) -> Option<()> {
    let grants = turn.read("grant.list", json!({}))?;
    let item = turn.pick(|item| each(&grants).any(|grant| grant["item"]["id"] == item.id))?;
    let grant = each(&grants).find(|grant| grant["item"]["id"] == item.id)?;
    turn.call("grant.revoke", json!({"id": item.id, "from": grant["to"]})).map(drop)
}

pub fn change_group(turn: &mut Turn) -> Option<()> {
    let (groups, person) = (turn.read("group.list", json!({}))?, turn.pick_person(true)?);
    let name = turn.name(person);
    if groups[0].is_null() {
        turn.call("group.create", json!({"name": GROUP}))?;
    } else if turn.one_in(4) {
        return turn.call("group.delete", json!({"name": GROUP})).map(drop);
    } else if each(&groups[0]["members"]).any(|member| member == name) {
        return turn.call("group.edit", json!({"name": GROUP, "remove": [name]})).map(drop);
    }
    turn.call("group.edit", json!({"name": GROUP, "add": [name]}))?;
    turn.roster().in_group.insert(person);
    for id in turn.roster().granted_to_group.clone() {
        // A private item is handed over by its owner's device, as that shows it.
        for device in 0..turn.stage.devices.len() {
            let view = turn.stage.view(device, turn.space);
            if device == turn.device || view.find(&id).is_some_and(|item| item.is_private) {
                hand_over(turn, &view, &id, &[person].into());
            }
        }
    }
    Some(())
}

/// What was open is open in the other workspace. What was not stays with the copier.
pub fn copy(turn: &mut Turn) -> Option<()> {
    let to = (turn.space + turn.any(&[1, 1, 2])) % SPACE_NAMES.len();
    let to = if turn.stage.entry(turn.device, to).is_some() { to } else { PERSONAL };
    let slug = turn.stage.entry(turn.device, to).filter(|_| to != turn.space)?["slug"].clone();
    let (item, from, before) = (pick_to_share(turn, |_| true)?, turn.view(), turn.stage.view(turn.device, to));
    let remove = turn.one_in(3).then_some(true);
    turn.call("item.copy", json!({"id": item.id, "to": slug, "remove": remove}))?;
    turn.space = to;
    turn.note_changes(&before, false);
    let members = turn.read("member.list", json!({})).unwrap_or_default();
    let admins: Vec<&Value> = each(&members).filter(|it| it["role"] == "owner" || it["role"] == "admin").collect();
    let is_only_admin = matches!(admins[..], [admin] if admin["me"] == true);
    for item in from.filed_in(&item.id) {
        let narrow = [Reader::Keeper(turn.person)].into_iter().chain(is_only_admin.then_some(Reader::Admins));
        let audience = if item.is_open { turn.audience(None) } else { narrow.collect() };
        turn.stage.model.note_moved(&item.words);
        turn.stage.model.copied.extend(item.words.iter().map(|word| (turn.person, *word)));
        turn.act(item.words.clone(), audience, BTreeSet::new(), BTreeSet::new());
    }
    Some(())
}
