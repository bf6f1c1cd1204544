//! These results are part of the format: every version must give them.

use coterie_keys::{Hash, Signer};
use coterie_model::tree::{Thread, mend};
use coterie_model::*;
use serde_json::{Value, json};

#[test]
fn text_vectors() {
    let vectors = [
        ("a\nb\nc", "A\nb\nc", "a\nb\nC", Some("A\nb\nC")),
        ("a\nb\nc", "A\nb\nc", "a\nB\nc", Some("A\nB\nc")),
        ("a\nb", "a\nB", "a\nb\nc", Some("a\nB\nc")),
        ("a\nb\n", "x\na\nb\n", "A\nb\n", Some("x\nA\nb\n")),
        ("a\nb\nc", "a\nc", "a\nb\nC", Some("a\nC")),
        ("a\nb\nc", "A\nb\nC", "A\nb\nc", Some("A\nb\nC")),
        ("a\r\nb\r\n", "A\r\nb\r\n", "a\r\nB\r\n", Some("A\r\nB\r\n")),
        ("a\nb\nc", "a\nX\nc", "a\nY\nc", None),
        ("a\nb\nc", "a\nc", "a\nY\nc", None),
        ("a\nb\nc\nd", "a\nd", "a\nb\nnew\nc\nd", None),
        ("a", "a\nx", "a\ny", None),
        ("", "x", "y", None),
    ];
    for (base, first, second, merged) in vectors {
        assert_eq!(merge_text(base, first, second).as_deref(), merged, "{base:?} {first:?} {second:?}");
        assert_eq!(merge_text(base, second, first).as_deref(), merged, "{base:?} {second:?} {first:?}");
    }
}

const UNIT: Unit = Unit { item: Id([1; 16]), record: None };

#[derive(Default)]
struct Story(Vec<Entry>);

impl Story {
    fn history(&self) -> History {
        History::new(UNIT, None, self.0.clone())
    }

    /// Each save is in a later batch than the one before.
    fn save(&mut self, parents: &[Hash], changes: Value) -> Hash {
        let history = self.history();
        let before = parents.first().map(|parent| history.fields_at(parent)).unwrap_or_default();
        let mut after = history.merge(parents).map(|merged| merged.fields).unwrap_or_default();
        set_all(&mut after, changes.as_object().unwrap().clone());
        let revision = Revision::between(parents.to_vec(), &before, &after);
        let (id, step) = (revision_id(UNIT, &revision.encode()), self.0.len() as u8);
        let order = Order(step.into(), Hash::default(), 0);
        self.0.push(Entry { id, revision, order, author: Signer([step; 32]), at: 0, counts: true });
        id
    }

    /// The fields, and the bodies of the copies, which must not depend on the order of arrival.
    fn shown(&self) -> (Value, Vec<String>) {
        let [merged, reversed] = [self.history(), History::new(UNIT, None, self.0.iter().rev().cloned().collect())]
            .map(|history| history.merge(&history.heads()).unwrap());
        assert_eq!(merged, reversed);
        (merged.fields.into(), merged.forks.iter().map(|fork| fork.root.set.text("body").to_owned()).collect())
    }
}

fn concurrently(base: Value, changes: &[Value]) -> (Value, Vec<String>) {
    let mut story = Story::default();
    let root = story.save(&[], base);
    for change in changes {
        story.save(&[root], change.clone());
    }
    story.shown()
}

#[test]
fn different_fields_both_apply_and_tags_merge_as_a_set() {
    let shown = concurrently(
        json!({"title": "T", "body": "b", "tags": ["old", "kept"]}),
        &[json!({"title": "U", "tags": ["kept", "x"]}), json!({"body": "c", "tags": ["old", "kept", "y"]})],
    );
    assert_eq!(shown, (json!({"title": "U", "body": "c", "tags": ["kept", "x", "y"]}), vec![]));
}

#[test]
fn the_earlier_batch_keeps_the_id_and_each_other_text_gets_one_copy() {
    let bodies = ["first", "second", "third", "first"].map(|body| json!({"body": body}));
    assert_eq!(
        concurrently(json!({"body": "base"}), &bodies),
        (json!({"body": "first"}), vec!["second".into(), "third".into()])
    );
}

#[test]
fn an_edit_survives_a_delete_in_either_order() {
    let (edit, delete) = (json!({"body": "new"}), json!({"_trashed": "x"}));
    for changes in [[edit.clone(), delete.clone()], [delete, edit]] {
        assert_eq!(concurrently(json!({"body": "old"}), &changes), (json!({"body": "new"}), vec![]));
    }
}

#[test]
fn bookkeeping_never_forks_and_unknown_fields_are_kept() {
    let shown = concurrently(json!({"_leaf": "a"}), &[json!({"_leaf": "b"}), json!({"_leaf": "c", "novel": [1]})]);
    assert_eq!(shown, (json!({"_leaf": "b", "novel": [1]}), vec![]));
}

#[test]
fn several_common_ancestors_merge_into_one_base() {
    let mut story = Story::default();
    let root = story.save(&[], json!({"body": "a\nb\nc"}));
    let both = [story.save(&[root], json!({"body": "A\nb\nc"})), story.save(&[root], json!({"body": "a\nb\nC"}))];
    story.save(&both, json!({"body": "AA\nb\nC"}));
    story.save(&both, json!({"body": "A\nb\nCC"}));
    assert_eq!(story.shown(), (json!({"body": "AA\nb\nCC"}), vec![]));
}

#[test]
fn a_revision_set_aside_shows_only_through_what_was_built_on_it() {
    let mut story = Story::default();
    let root = story.save(&[], json!({"body": "a"}));
    let aside = story.save(&[root], json!({"body": "b"}));
    story.0[1].counts = false;
    assert_eq!(story.shown().0, json!({"body": "a"}));
    story.save(&[aside], json!({"title": "T"}));
    assert_eq!(story.shown().0, json!({"body": "b", "title": "T"}));
}

#[test]
fn a_small_edit_of_a_long_text_is_a_small_revision_that_restores_it() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut text: Vec<char> = "é語a\n".repeat(500).chars().collect();
    for _ in 0..200 {
        let before = fields! {"body" => String::from_iter(&text)};
        let at = random.usize(..text.len() - 3);
        text.splice(at..at + random.usize(..3), ['è', '誤', 'a'].into_iter().take(random.usize(..4)));
        let after = fields! {"body" => String::from_iter(&text)};
        let encoded = Revision::between(vec![], &before, &after).encode();
        assert!(encoded.len() < 60);
        let mut restored = before;
        Revision::decode(&encoded).unwrap().apply(&mut restored);
        assert_eq!(restored, after);
    }
}

#[test]
fn a_splice_that_does_not_fit_changes_nothing() {
    for splice in ["[1,1,\"x\"]", "[9,1,\"x\"]", "[0,18446744073709551615,\"x\"]"] {
        let mut fields = fields! {"body" => "é"};
        Revision::decode(format!(r#"{{"splice":{{"body":{splice}}}}}"#).as_bytes()).unwrap().apply(&mut fields);
        assert_eq!(fields.text("body"), "é");
    }
}

#[test]
fn cycles_and_missing_parents_leave_nothing_unreachable() {
    let id = |n: u8| Id([n; 16]);
    let links = [(4, 3), (3, 2), (2, 3), (5, 9), (6, 6)].map(|(node, parent)| (id(node), Some(id(parent))));
    let parents = mend(&links);
    assert_eq!([2, 3, 4, 5, 6].map(|n| parents[&id(n)]), [None, Some(id(2)), Some(id(3)), None, None]);
    assert_eq!(Thread::new(&links).branch(Some(id(3))), [id(2), id(3), id(4)]);
}
