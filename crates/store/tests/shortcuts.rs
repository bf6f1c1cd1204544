//! Each way of not reading everything gives just what reading everything does.

use std::collections::HashMap;

use coterie_keys::{Hash, Seed, Signer};
use coterie_model::tree::{Thread, mend};
use coterie_model::{Fields, Id, Revision, Unit, field, fields, kind, revision_id};
use coterie_store::{Arrival, Error, Filter, Result, Sealable, Store, Writer};
use fastrand::Rng;

const ITEM: Id = Id([200; 16]);

/// Runs `story` for each seed in a transaction that is then undone.
fn for_each_seed<T>(mut story: impl FnMut(&Store, &mut Rng) -> Result<T>) -> Vec<T> {
    let folder = tempfile::tempdir().unwrap();
    let store = Store::open(&folder.path().join("test.db"), &Seed::generate().database_key("test")).unwrap();
    let mut results = Vec::new();
    for seed in 0..std::env::var("STORE_SEEDS").map_or(40, |seeds| seeds.parse().unwrap()) {
        let undone: Result<()> = store.transaction(|| {
            // This also settles what the last story left to be mended.
            store.list(&Filter::default())?;
            results.push(story(&store, &mut Rng::with_seed(seed)).unwrap());
            Err(Error::Erased)
        });
        assert!(matches!(undone, Err(Error::Erased)));
    }
    results
}

fn changes(random: &mut Rng) -> Fields {
    let line = format!("line {}\n", random.u8(..3));
    match random.u8(..7) {
        0 => fields! {field::TITLE => line},
        1 => fields! {field::CREATED => random.bool().then(|| random.u8(..2))},
        2 => fields! {field::UPDATED => random.u8(..2), "ratio" => random.f64()},
        3 => fields! {field::BODY => line.repeat(60)},
        4 => fields! {field::TRASHED => random.bool().then_some(ITEM)},
        _ => fields! {field::BODY => line},
    }
}

/// Stores a batch of one part, and gives the part's row.
fn part(store: &Store, depth: i64, author: Signer, counts: bool) -> Result<i64> {
    let n = store.number("SELECT max(n) FROM batches", [])? + 1;
    let sql = "INSERT INTO batches (n, hash, author, device, at, depth, links) VALUES (?, ?, ?, x'', 0, ?, x'')";
    store.execute(sql, (n, Hash::of("batch", &[&n.to_le_bytes()]).0, author.0, depth))?;
    let sql =
        "INSERT INTO parts (n, batch, position, item, is_write, verdict, header) VALUES (?1, ?1, 0, ?2, 1, ?3, x'')";
    store.execute(sql, (n, ITEM.0, !counts)).map(|_| n)
}

/// Saves, receives and seals at random. Gives all that there was to see after each step.
fn edit_at_random(store: &Store, random: &mut Rng, reads_every_history: bool) -> Result<Vec<String>> {
    let (mut seen, mut known, mut held) = (Vec::new(), HashMap::<Unit, Vec<Hash>>::new(), Vec::new());
    let me = Signer([1; 32]);
    for step in 1..80 {
        if reads_every_history {
            store.execute("UPDATE states SET line = NULL", [])?;
        }
        let copies = store.ids("SELECT id FROM items WHERE conflict IS NOT NULL ORDER BY id", [])?;
        let unit = match (random.u8(..8), random.choice(copies)) {
            (0, Some(copy)) => Unit::item(copy),
            (1..=2, _) => Unit::record(ITEM, Id([1; 16])),
            _ => Unit::item(ITEM),
        };
        let (heads, known) = (store.state(unit)?.unwrap_or_default().0, known.entry(unit).or_default());
        let base = random.choice(known.clone()).filter(|_| random.u8(..8) == 0).map_or(heads, |old| vec![old]);
        let (other, changes) = (Signer([random.u8(2..4); 32]), changes(random));
        match random.u8(..10) {
            0..=4 => {
                let saved = Writer { store, author: me, now: step }.save(unit, random.bool().then_some(&base), changes);
                seen.push(format!("{saved:?}"));
                known.extend(saved.into_iter().flatten());
            }
            5 => {
                let part = part(store, 100 + step, me, true)?;
                store.unsent(usize::MAX)?.iter().try_for_each(|(row, ..)| store.mark_sealed(*row, part))?;
            }
            _ => {
                let data = Revision { parents: base, set: changes, ..Revision::default() }.encode();
                known.push(revision_id(unit, &data));
                let data = String::from_utf8(data).unwrap();
                held.push((unit.item, Sealable { record: unit.record, at: step, by: None, data }));
                // Some come late, twice, from a batch older than their parents', or do not count.
                if random.u8(..8) > 0 {
                    let depth = if random.u8(..6) == 0 { random.i64(0..100) } else { 100 + step };
                    let counts = random.u8(..8) > 0;
                    let from = held.len().saturating_sub(random.choice([1, 1, 1, 3]).unwrap());
                    let arrivals = held[from..].iter().filter(|(item, _)| *item == unit.item);
                    let arrivals = arrivals.map(|(item, revision)| Arrival::new(*item, revision.clone())).collect();
                    store.receive(unit.item, part(store, depth, other, counts)?, &other, counts, arrivals)?;
                    store.show_stale()?;
                }
            }
        }
        for id in store.ids("SELECT id FROM items ORDER BY id", [])? {
            seen.push(format!("{:?}", store.item(id)?));
        }
        seen.push(format!("{:?} {:?}", store.records(ITEM, None)?, store.unsent(usize::MAX)?));
    }
    Ok(seen)
}

#[test]
fn carrying_a_line_on_shows_and_sends_what_a_whole_merge_does() {
    let [quick, whole] = [false, true].map(|whole| for_each_seed(|store, random| edit_at_random(store, random, whole)));
    for (seed, (quick, whole)) in quick.iter().zip(&whole).enumerate() {
        quick.iter().zip(whole).for_each(|(quick, whole)| assert_eq!(quick, whole, "seed {seed}"));
    }
}

#[test]
fn folders_filed_one_by_one_lie_where_mending_them_all_puts_them() {
    for_each_seed(|store, random| {
        let writer = Writer { store, author: Signer([1; 32]), now: 0 };
        for _ in 0..60 {
            let [id, parent] = [(); 2].map(|()| Id([random.u8(..7); 16]));
            let changes = match random.u8(..10) {
                0 => fields! {field::KIND => kind::DOCUMENT},
                1 | 2 => fields! {field::TRASHED => random.bool().then_some(id)},
                3 => fields! {field::PARENT => ()},
                _ => fields! {field::KIND => kind::FOLDER, field::PARENT => parent},
            };
            if random.u8(..12) == 0 {
                store.purge(id)?
            } else {
                drop(writer.save(Unit::item(id), None, changes)?)
            }
            let named =
                store.all("SELECT id, parent FROM items WHERE kind = 'folder' AND trashed IS NULL", [], |row| {
                    Ok((Id(row.get(0)?), row.get::<_, Option<_>>(1)?.map(Id)))
                })?;
            let shown = store.list(&Filter { kind: Some(kind::FOLDER.into()), ..Filter::default() })?;
            assert_eq!(shown.iter().map(|it| (it.id, it.parent)).collect::<HashMap<_, _>>(), mend(&named));
            assert_eq!(store.number("SELECT count(*) FROM folders", [])?, named.len() as i64);
        }
        Ok(())
    });
}

#[test]
fn the_remembered_end_of_a_conversation_is_an_end_of_its_whole_tree() {
    let known = for_each_seed(|store, random| {
        let (writer, mut known) = (Writer { store, author: Signer([1; 32]), now: 0 }, 0);
        for next in 1..40 {
            let id = if random.u8(..12) == 0 { random.u8(..=next) } else { next };
            let parent = if random.u8(..5) == 0 { random.u8(..next + 4) } else { next - 1 };
            let kind = if random.u8(..25) == 0 { kind::REACTION } else { kind::MESSAGE };
            let message = fields! {field::KIND => kind, field::PARENT => (parent > 0).then_some(Id([parent; 16]))};
            writer.save(Unit::record(ITEM, Id([id; 16])), None, message)?;
            match random.u8(..40) {
                0 => store.purge(ITEM)?,
                1..20 => store.note_thread_end(ITEM)?,
                _ => {}
            }
            let Some(end) = store.thread_end(ITEM)? else { continue };
            let links = store.links(ITEM, Some(kind::MESSAGE))?;
            let thread = Thread::new(&links.iter().map(|link| (link.id, link.parent)).collect::<Vec<_>>());
            let depths = thread.depths();
            let as_deep = depths.values().filter(|depth| **depth >= depths[&end.message]).count();
            assert_eq!(thread.branch(Some(end.message)).pop(), Some(end.message));
            assert!(!end.is_deepest || as_deep == 1);
            known += 1;
        }
        Ok(known)
    });
    assert!(known.iter().sum::<usize>() > known.len() * 5, "the end is hardly ever known");
}

#[test]
fn a_filter_takes_thousands_of_scopes_and_items() {
    let folder = tempfile::tempdir().unwrap();
    let store = Store::open(&folder.path().join("test.db"), &Seed::generate().database_key("test")).unwrap();
    let writer = Writer { store: &store, author: Signer([1; 32]), now: 0 };
    let scopes: Vec<Hash> = (0..40_000_u32).map(|number| Hash::of("scope", &[&number.to_le_bytes()])).collect();
    let [open, left_out, hidden, granted] = [None, None, Some(scopes[7]), Some(Hash([9; 32]))]
        .map(|scope| writer.create(scope, Id::random(), fields! {field::KIND => kind::DOCUMENT}).unwrap().0);
    let left_out = (0..40_000).map(|_| Id::random()).chain([left_out]).collect();
    let listed =
        |filter: Filter| store.list(&filter).unwrap().iter().map(|it| it.id).collect::<std::collections::BTreeSet<_>>();
    assert_eq!(listed(Filter { hidden_scopes: scopes.clone(), left_out, ..Filter::default() }), [open, granted].into());
    assert_eq!(listed(Filter { scopes: Some(scopes.clone()), ..Filter::default() }), [hidden].into());
    assert_eq!(store.scopes_with_items(&scopes.iter().copied().collect()).unwrap(), [scopes[7]]);
}
