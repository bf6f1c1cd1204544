use coterie_keys::{Seed, Signer};
use coterie_model::{Fields, Id, field, kind};
use coterie_store::{Store, Writer};

#[test]
fn the_index_fills_its_pages() {
    let (folder, key) = (tempfile::tempdir().unwrap(), Seed::generate().database_key("test"));
    let store = Store::open(&folder.path().join("test.db"), &key).unwrap();
    let writer = Writer { store: &store, author: Signer([1; 32]), now: 0 };
    for note in 0..20 {
        let body: String = (0..5000).map(|word| format!("w{word}n{note} ")).collect();
        let fields = [(field::KIND.into(), kind::DOCUMENT.into()), (field::BODY.into(), body.into())];
        writer.create(None, Id::random(), Fields::from_iter(fields)).unwrap();
    }
    store.index_pending().unwrap();

    let number = |sql| store.index().unwrap().number(sql, []).unwrap();
    let held =
        number("SELECT sum(length(block)) FROM search_data") + number("SELECT sum(length(words)) FROM vocabulary");
    let taken = number("PRAGMA page_count") * 8192;
    assert!(held * 4 > taken * 3, "{held} bytes take {taken}");
}
