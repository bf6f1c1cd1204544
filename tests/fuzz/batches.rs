//! A batch's header, a pack's label, a body that a member has validly sealed, and the revisions in one.
#![no_main]

use coterie_keys::{Hash, ScopeKey, Signer};
use coterie_model::{Entry, History, Id, Order, Revision, Unit};
use coterie_sync::batch::{Header, open_body};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (key, position) = (ScopeKey::generate(), Hash::default());
    Header::decode(bytes).map(|(header, _)| header.hash());
    coterie_sync::pack::Label::read(bytes, &position).ok();
    open_body(&key, &position, &key.seal(&position, bytes));

    // A line is two bytes that choose its parents, then a revision.
    let entry = |(at, line): (u8, &[u8])| {
        let (parents, json) = line.split_at_checked(2)?;
        let parents = parents.iter().filter_map(|parent| Some(Hash([parent.checked_rem(at)?; 32]))).collect();
        let (id, revision) = (Hash([at; 32]), Revision { parents, ..Revision::decode(json)? });
        Some(Entry { id, revision, order: Order(at.into(), id, 0), author: Signer::default(), at: 0, counts: true })
    };
    let mut entries: Vec<Entry> = (0..32).zip(bytes.split(|byte| *byte == b'\n')).filter_map(entry).collect();
    let merged = |entries: &[Entry]| {
        let history = History::new(Unit::item(Id::default()), None, entries.to_vec());
        history.merge(&history.heads())
    };
    let forwards = merged(&entries);
    entries.reverse();
    assert_eq!(forwards, merged(&entries));
});
