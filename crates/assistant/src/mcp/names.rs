//! The names that servers' tools are offered under, which every provider must accept.

use std::collections::HashSet;

use sha2::{Digest, Sha256};

const MOST_CHARS: usize = 64;
const MOST_SERVER_CHARS: usize = 16;

fn legal(text: &str) -> String {
    text.replace(|c: char| !c.is_ascii_alphanumeric() && c != '-', "_")
}

fn with_legal_start(name: String) -> String {
    if name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') { name } else { format!("_{name}") }
}

/// As much of both names as can be kept, and a digest of the whole.
fn marked(server: &str, tool: &str, attempt: u32) -> String {
    let digest = Sha256::digest(format!("{attempt} {} {server}{tool}", server.len()));
    let mark = format!("_{:08x}", u32::from_be_bytes([digest[0], digest[1], digest[2], digest[3]]));
    let mut name = with_legal_start(format!("{:.MOST_SERVER_CHARS$}__{}", legal(server), legal(tool)));
    name.truncate(MOST_CHARS - mark.len());
    name + &mark
}

/// A different name for each pair of a server and a tool: `server__tool` where that is legal and says which is meant.
/// A name depends on the other pairs only where two would be the same.
pub fn offered_names(pairs: &[(&str, &str)]) -> Vec<String> {
    let whole = |at: usize| format!("{}__{}", pairs[at].0, pairs[at].1);
    let mut order: Vec<usize> = (0..pairs.len()).collect();
    order.sort_by_cached_key(|at| (with_legal_start(legal(&whole(*at))) != whole(*at), pairs[*at]));
    let (mut names, mut taken) = (vec![String::new(); pairs.len()], HashSet::new());
    for at in order {
        let plain = Some(with_legal_start(legal(&whole(at))));
        let plain = plain.filter(|name| whole(at).is_ascii() && name.len() <= MOST_CHARS);
        let mut candidates = plain.into_iter().chain((0..).map(|attempt| marked(pairs[at].0, pairs[at].1, attempt)));
        names[at] = candidates.find(|name| taken.insert(name.clone())).expect("there is no end of them");
    }
    names
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_legal_and_different_and_do_not_depend_on_the_order() {
        let (long_a, long_b) = ("x".repeat(70) + "a", "x".repeat(70) + "b");
        let mut pairs = vec![
            ("sums", "add"),
            ("my notes", "a.b"),
            ("my_notes", "a_b"),
            ("1password", "t"),
            ("-", ""),
            ("天气", "查询"),
            ("地图", "查询"),
            ("a__b", "c"),
            ("a", "b__c"),
            ("s", &long_a),
            ("s", &long_b),
            (&long_a, "first"),
            (&long_a, "second"),
        ];
        let names = offered_names(&pairs);
        assert_eq!(names.iter().collect::<HashSet<_>>().len(), pairs.len());
        for name in &names {
            assert!(name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') && name.len() <= 64, "{name}");
            assert!(name.chars().all(|c| c.is_ascii_alphanumeric() || "_-".contains(c)), "{name}");
        }
        assert_eq!([&names[0], &names[2], &names[3]], ["sums__add", "my_notes__a_b", "_1password__t"]);
        assert!(names[12].contains("__second"));
        assert_eq!(offered_names(&[("地图", "查询"), ("my notes", "a.b")]), [&names[6], "my_notes__a_b"]);
        pairs.reverse();
        assert!(offered_names(&pairs).iter().rev().eq(&names));
    }
}
