//! Signed or shared input that is past a stated limit.

use coterie_access::{Action, Record};
use coterie_keys::Hash;
use coterie_model::Id;
use coterie_product_tests::forging::{batch, record};
use coterie_sync::batch::{Authority, Header, Links, MAX_PARENTS, MAX_PARTS, Operation};

use crate::prelude::*;

#[test]
fn records_batches_bundles_links_and_files_are_refused_just_past_their_limits() {
    let world = World::new(Remote::Folder);
    let ada = world.owner();
    let owner = ada.underneath();
    let letter = |bytes: usize| Action::Letter { to: owner.me.id(), sealed: vec![0; bytes] };
    assert_eq!(
        [1 << 19, 1 << 20].map(|bytes| Record::decode(&record(&owner, letter(bytes)).encode()).is_some()),
        [true, false]
    );
    assert!(owner.sign(letter(1 << 20)).is_err());

    let header = batch(&owner, Id::random(), |_| (Operation::Erase { authority: Authority::Manager }, None)).0;
    let decodes = |parts: usize, parents: usize| {
        let links = Links { batches: vec![Hash::default(); parents], access: Vec::new() };
        Header::decode(&Header { parts: vec![header.parts[0].clone(); parts], links, ..header.clone() }.sign(&owner.me))
            .is_some()
    };
    assert_eq!(
        [decodes(MAX_PARTS, MAX_PARENTS), decodes(MAX_PARTS + 1, 0), decodes(0, MAX_PARENTS + 1)],
        [true, false, false]
    );

    let sparse = |path: std::path::PathBuf, bytes: u64| {
        std::fs::File::create(&path).unwrap().set_len(bytes + 1).map(|()| path).unwrap()
    };
    sparse(world.folder().join("huge.access"), coterie_access::bundle::MAX_BYTES);
    let report = ada.sync();
    assert_eq!((&report["bytes_down"], report["warnings"].to_string().contains("huge.access")), (&json!(0), true));
    assert_eq!(
        ada.refusal("file.add", json!({"path": sparse(world.path("huge"), coterie_sync::MAX_BLOB_BYTES)})),
        TooLarge
    );
    assert_eq!(ada.refusal("link.preview", json!({"link": "a".repeat((16 << 10) + 1)})), TooLarge);
    assert_eq!(
        World::new(Remote::Drive)
            .owner()
            .refusal("file.add", json!({"path": sparse(world.path("large"), coterie_sync::MAX_FIXED_BLOB_BYTES)})),
        TooLarge
    );
}
