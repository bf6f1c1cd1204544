//! Bundles and records as bytes, then any actions as a member would sign them, through replay and upkeep.
#![no_main]

use std::sync::LazyLock;

use coterie_access::{Action, Keyring, Log, Record, Upkeep, bundle};
use coterie_keys::{Identity, Seed};

static OWNER: LazyLock<Identity> = LazyLock::new(|| Seed::generate().identity(&[0; 16]));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    bundle::decode(bytes).ok();
    if let Some(record) = Record::decode(bytes) {
        assert_eq!(Record::decode(&record.encode()).map(|again| again.hash()), Some(record.hash()));
    }
    let founding = Log::found(&OWNER, [0; 16], 0);
    let (mut hashes, mut log, mut rest) = (vec![founding.hash()], Log::new(founding.hash()), bytes);
    log.extend([founding]);
    while let Ok(((parent, action), after)) = postcard::take_from_bytes::<(u8, Action)>(rest) {
        let record =
            Record::sign(&OWNER, hashes[0], vec![hashes[parent as usize % hashes.len()]], 0, Some(Vec::new()), action);
        hashes.push(record.hash());
        log.extend([record]);
        rest = if hashes.len() < 16 { after } else { &[] };
    }
    let mut keyring = Keyring::default();
    keyring.gather(&log, &OWNER);
    Upkeep { log: &log, keyring: &keyring, me: &OWNER, now: 0 }.next();
    assert_eq!(log.state().owner, OWNER.id());
});
