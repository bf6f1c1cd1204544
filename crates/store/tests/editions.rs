use coterie_keys::Seed;
use coterie_store::{Error, Store};

#[test]
fn the_edition_follows_every_connection_and_is_withheld_until_a_commit() {
    let (folder, key) = (tempfile::tempdir().unwrap(), Seed::generate().database_key("test"));
    let [own, other] = [(); 2].map(|()| Store::open(&folder.path().join("test.db"), &key).unwrap());
    let edition = || own.edition().unwrap();

    let mut seen = vec![edition().unwrap()];
    assert_eq!((own.meta::<u8>("count").unwrap(), edition()), (None, Some(seen[0])));
    for (count, writer) in [&own, &other, &other, &own].into_iter().enumerate() {
        writer.set_meta("count", &count).unwrap();
        assert!(!seen.contains(&edition().unwrap()), "write {count} went unnoticed");
        seen.extend(edition());
    }
    assert_eq!(own.transaction(|| Ok::<_, Error>(edition())).unwrap(), None);
}
