//! The features use each other one way, and only as each `mod.rs` says.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// Each feature, with the others that the top of its `mod.rs` names, and those that its code does.
fn features() -> BTreeMap<String, [BTreeSet<String>; 2]> {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let names: Vec<_> =
        fs::read_dir(&source).unwrap().map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
    let describe = |feature: &String| {
        let files = fs::read_dir(source.join(feature)).unwrap();
        let code: String = files.map(|file| fs::read_to_string(file.unwrap().path()).unwrap()).collect();
        let top = fs::read_to_string(source.join(feature).join("mod.rs")).unwrap();
        let allowance = top.split_once("It may use").map_or("", |(_, rest)| rest.split_once('.').unwrap().0);
        let named = |is_named: &dyn Fn(&str) -> bool| {
            let others = names.iter().map(|name| name.trim_end_matches(".rs")).filter(|name| name != feature);
            others.filter(|name| is_named(name)).map(String::from).collect()
        };
        let grouped = code.split("crate::{").skip(1).map(|rest| rest.split_once(';').unwrap().0).collect::<String>();
        let uses = |name: &str| code.contains(&format!("crate::{name}")) || grouped.contains(name);
        (feature.clone(), [named(&|name| allowance.contains(&format!("`{name}`"))), named(&uses)])
    };
    names.iter().filter(|name| source.join(name).is_dir()).map(describe).collect()
}

#[test]
fn each_feature_says_what_it_uses() {
    for (feature, [declared, used]) in features() {
        assert_eq!(declared, used, "{feature}/mod.rs");
    }
}

#[test]
fn no_features_use_each_other_in_a_circle() {
    let (mut left, mut below) = (features(), BTreeSet::new());
    assert!(left.contains_key("runtime"));
    while let Some(next) = left.iter().find(|(_, [_, used])| used.is_subset(&below)).map(|(name, _)| name.clone()) {
        left.remove(&next);
        below.insert(next);
    }
    assert!(left.is_empty(), "{:?}", left.keys());
}
