//! What a query finds, in what order, and what its snippet marks.

use std::collections::BTreeSet;

use coterie_keys::{DatabaseKey, Seed, Signer};
use coterie_model::{Id, Unit, field, fields, kind};
use coterie_store::{Filter, Hit, Query, Store, Writer, Written, fold};
use fastrand::Rng;
use tempfile::TempDir;

const DAY: i64 = 86_400_000;
const ADA: Signer = Signer([1; 32]);
const BEN: Signer = Signer([2; 32]);

struct Notes {
    store: Store,
    folder: TempDir,
    key: DatabaseKey,
}

impl Notes {
    /// Oldest first, a day apart.
    fn of<T: AsRef<str>>(bodies: impl IntoIterator<Item = T>) -> Self {
        let (folder, key) = (tempfile::tempdir().unwrap(), Seed::generate().database_key("test"));
        let notes = Self { store: Store::open(&folder.path().join("test.db"), &key).unwrap(), folder, key };
        notes.at_once(|| (0..).zip(bodies).for_each(|(day, body)| _ = notes.note(day, "", body.as_ref())));
        notes
    }

    fn at_once<T>(&self, writes: impl FnOnce() -> T) -> T {
        self.store.transaction(|| Ok::<T, coterie_store::Error>(writes())).unwrap()
    }

    fn by(&self, author: Signer, day: i64) -> Writer<'_> {
        Writer { store: &self.store, author, now: day * DAY }
    }

    fn note(&self, day: i64, title: &str, body: &str) -> Id {
        let fields = fields! {field::KIND => kind::DOCUMENT, field::TITLE => title, field::BODY => body};
        self.by(ADA, day).create(None, Id::random(), fields).unwrap().0
    }

    fn chat(&self, title: &str, tags: &[&str], messages: &[(Signer, i64, &str)]) -> Id {
        let fields = fields! {field::KIND => kind::CONVERSATION, field::TITLE => title, field::TAGS => tags};
        let item = self.by(ADA, 0).create(None, Id::random(), fields).unwrap().0;
        for (author, day, text) in messages {
            let fields = fields! {field::KIND => kind::MESSAGE, field::BODY => text};
            self.by(*author, *day).save(Unit { item, record: Some(Id::random()) }, None, fields).unwrap();
        }
        item
    }

    fn hits(&self, text: &str, prefix: bool, limit: usize) -> Vec<Hit> {
        let (filter, written) = Default::default();
        self.store.search(&Query { text, prefix, limit, filter: &filter, written: &written }).unwrap()
    }

    fn marked(&self, text: &str) -> Vec<String> {
        self.hits(text, false, 50).iter().map(marked).collect()
    }

    /// Each query finds just these, in any order, whether or not its last word may be unfinished.
    fn check(&self, cases: &[(&str, &[&str])]) {
        for (query, wanted) in cases {
            let found: BTreeSet<String> = self.marked(query).into_iter().collect();
            assert_eq!(found, wanted.iter().map(|it| it.to_string()).collect(), "{query}");
            assert!(self.hits(query, true, 50).len() >= wanted.len(), "{query}");
        }
    }
}

/// The snippet, with what matched in brackets.
fn marked(hit: &Hit) -> String {
    hit.snippet.0.iter().map(|(text, hit)| if *hit { format!("[{text}]") } else { text.clone() }).collect()
}

#[test]
fn a_word_finds_its_other_forms() {
    let notes = Notes::of([
        "two invoices from March",
        "one receipt is late",
        "she studies hard and tries",
        "we planned the check-lists",
        "die Häuser und die Rechnungen",
        "les chambres sont réservées",
        "las casas y las canciones",
        "i gatti sono neri",
        "novas informações",
        "de boeken zijn hier",
        "bilarna är röda",
        "красная книга",
        "take care of the garden",
        "drei Tage Urlaub",
        "un café solo",
    ]);
    notes.check(&[
        ("invoice march", &["two [invoices] from [March]"]),
        ("invoice", &["two [invoices] from March"]),
        ("receipts", &["one [receipt] is late"]),
        ("study try", &["she [studies] hard and [tries]"]),
        ("planning check-list", &["we [planned] the [check-lists]"]),
        ("Haus Rechnung", &["die [Häuser] und die [Rechnungen]"]),
        ("réserver chambre", &["les [chambres] sont [réservées]"]),
        ("casa canción", &["las [casas] y las [canciones]"]),
        ("gatto nero", &["i [gatti] sono [neri]"]),
        ("informação", &["novas [informações]"]),
        ("boek", &["de [boeken] zijn hier"]),
        ("bil", &["[bilarna] är röda"]),
        ("красный книги", &["[красная] [книга]"]),
        ("Tag", &["drei [Tage] Urlaub"]),
        ("car", &[]),
        ("caf", &[]),
        ("\"invoice\"", &[]),
    ]);
}

#[test]
fn an_exact_word_ranks_above_any_number_of_newer_forms() {
    let notes = Notes::of(["we sent the invoice at last"].into_iter().chain(["invoices, invoices"; 150]));
    notes.note(200, "Invoices", "");
    assert_eq!(notes.marked("invoice")[..2], ["we sent the [invoice] at last", "[Invoices]"]);
    assert_eq!(marked(&notes.hits("invoice", true, 2)[1]), "we sent the [invoice] at last");
}

#[test]
fn exact_words_in_two_messages_rank_above_forms_in_one() {
    let notes = Notes::of([""; 0]);
    let chat = notes.chat("", &[], &[(ADA, 1, "a heron"), (BEN, 2, "an otter")]);
    notes.at_once(|| (3..90).for_each(|day| _ = notes.note(day, "", "herons and otters")));
    assert_eq!(notes.hits("heron otter", false, 20)[0].item.id, chat);
}

#[test]
fn an_old_phrase_is_not_buried_under_newer_notes_with_its_words_apart() {
    let notes = Notes::of(["paint the red door"].into_iter().chain(["the door is by a red wall"; 120]));
    (0..60).for_each(|day| _ = notes.note(200 + day, "Door, red", "nothing"));
    for query in ["\"red door\"", "“red door”", "„Red  DOOR“", "«red door» "] {
        assert_eq!(notes.marked(query), ["paint the [red door]"], "{query}");
    }
    for query in ["red door", "\"red door", "red door”", "red\" door\""] {
        let found = notes.marked(query);
        assert_eq!((&found[0][..], found.len()), ("paint the [red] [door]", 50), "{query}");
    }
    notes.check(&[("paint \"red door\"", &["[paint] the [red door]"]), ("\"door the red\"", &[]), ("\"\"", &[])]);
}

#[test]
fn an_old_note_about_a_word_comes_before_newer_ones_that_mention_it() {
    let mention = format!("a heron {}", "and much else ".repeat(20));
    let notes = Notes::of(["Heron: a heron nests where a heron can".into()].into_iter().chain(vec![mention; 600]));
    assert!(notes.marked("heron")[0].starts_with("[Heron]:"));
    notes.note(-1, "Heron", "");
    assert_eq!(notes.marked("heron")[0], "[Heron]");
}

#[test]
fn of_two_equal_matches_the_newer_comes_first() {
    let notes = Notes::of(["otter one"]);
    notes.note(900, "", "otter two");
    notes.note(400, "", "otter six");
    assert_eq!(notes.marked("otter"), ["[otter] two", "[otter] six", "[otter] one"]);
}

#[test]
fn parts_of_names_are_found_beside_whole_words() {
    let notes = Notes::of(["call getUserProfileById", "a UserProfile", "parseHTTPResponse", "an http call", "userIDs"]);
    let both: &[&str] = &["call get[UserProfile]ById", "a [UserProfile]"];
    notes.check(&[
        ("UserProfile", both),
        ("userprofile", both),
        ("user profile", both),
        ("UserProfileById", &["call get[UserProfileById]"]),
        ("http", &["parse[HTTP]Response", "an [http] call"]),
        ("ids", &["user[IDs]"]),
        ("ProfileUser", &[]),
    ]);
    assert_eq!(notes.marked("UserProfile")[0], "a [UserProfile]");
}

#[test]
fn emoji_are_found_however_they_are_dressed() {
    let notes = Notes::of([
        "call the bank 🔥",
        "the bank is shut",
        "⭐ favourite recipe",
        "five⭐\u{FE0F}⭐\u{FE0F}",
        "good 👍🏽",
        "fine 👍",
        "👩🏾\u{200D}💻 at work",
        "👩 has a 💻",
        "to 🇩🇪🇸🇪",
        "to 🇪🇸",
        "costs 5 €",
    ]);
    let (stars, thumbs): (&[&str], &[&str]) =
        (&["[⭐] favourite recipe", "five[⭐\u{FE0F}⭐\u{FE0F}]"], &["good [👍🏽]", "fine [👍]"]);
    notes.check(&[
        ("🔥", &["call the bank [🔥]"]),
        ("bank🔥", &["call the [bank] [🔥]"]),
        ("\"bank 🔥\"", &["call the [bank 🔥]"]),
        ("\"call 🔥\"", &[]),
        ("⭐", stars),
        ("⭐\u{FE0F}", stars),
        ("👍", thumbs),
        ("👍🏿", thumbs),
        ("👩\u{200D}💻", &["[👩🏾\u{200D}💻] at work"]),
        ("💻", &["[👩🏾\u{200D}💻] at work", "👩 has a [💻]"]),
        ("🇪🇸", &["to [🇪🇸]"]),
        ("€", &["costs 5 [€]"]),
        ("recipe™ €", &["⭐ favourite [recipe]"]),
    ]);
    assert_eq!(notes.marked("👍🏽")[0], "good [👍🏽]");
}

#[test]
fn the_signs_in_a_name_count() {
    let notes =
        Notes::of(["rich in vitamin C", "templates in C++", "generics in C#", "F# and c++17.", "see f#top, a+b"]);
    let cpp: &[&str] = &["templates in [C++]", "F# and [c++]17."];
    notes.check(&[
        ("C++", cpp),
        ("(c＋＋),", cpp),
        ("C#", &["generics in [C#]"]),
        ("F♯", &["[F#] and c++17."]),
        ("\"in C++\"", &["templates [in C++]"]),
        ("vitamin C++", &[]),
        ("a+b", &["see f#top, [a+b]"]),
    ]);
    let plain = notes.marked("C");
    assert_eq!((&plain[0][..], plain.len()), ("rich in vitamin [C]", 4));
}

#[test]
fn search_looks_inside_words_when_no_whole_word_matches() {
    let notes = Notes::of([
        "die Stromrechnung kam",
        "Große Straßenbahnhaltestelle am Finanzamt",
        "قرأت الكتاب أمس",
        "קראתי והספר",
        "ខ្ញុំស្រឡាញ់ភាសាខ្មែរ",
        "ភាសា",
        "ကျွန်တော်မြန်မာစကားပြောတယ်",
        "a party",
        "modern art",
    ]);
    notes.check(&[
        ("Rechnung", &["die Strom[rechnung] kam"]),
        ("kam strom", &["die [Strom]rechnung [kam]"]),
        ("bahn amt", &["Große Straßen[bahn]haltestelle am Finanz[amt]"]),
        ("كتاب", &["قرأت ال[كتاب] أمس"]),
        ("ספר", &["קראתי וה[ספר]"]),
        ("ភាសា", &["ខ្ញុំស្រឡាញ់[ភាសា]ខ្មែរ", "[ភាសា]"]),
        ("မြန်မာ", &["ကျွန်တော်[မြန်မာ]စကားပြောတယ်"]),
        ("art", &["modern [art]"]),
        ("\"rechnung\"", &[]),
    ]);
    notes.note(20, "", "zwei Rechnungen");
    assert_eq!(notes.marked("Rechnung"), ["zwei [Rechnungen]", "die Strom[rechnung] kam"]);
    notes.note(21, "", "eine Rechnung");
    assert_eq!(notes.marked("Rechnung"), ["eine [Rechnung]", "zwei [Rechnungen]"]);
    assert_eq!(notes.marked("Rechnung kam"), ["die Strom[rechnung] [kam]"]);
}

#[test]
fn the_snippet_is_where_the_words_come_together() {
    let notes = Notes::of([format!("red {0} door {0} the red door {0}", "and so on ".repeat(40))]);
    assert!(notes.marked("red door")[0].contains("the [red] [door]"));
    assert!(notes.marked("door red")[0].contains("the [red] [door]"));
}

#[test]
fn filters_go_by_a_message_s_own_author_and_date_and_reach_past_newer_matches() {
    let notes = Notes::of([""; 0]);
    notes.chat("Trip", &["birds"], &[(ADA, 1, "heron by Ada"), (BEN, 5, "heron by Ben"), (ADA, 9, "an otter")]);
    notes.at_once(|| (10..310).for_each(|day| _ = notes.note(day, "", "heron")));
    let found = |text: &str, filter: Filter, by: Option<Signer>, days: Option<(i64, i64)>| {
        let written = Written { by: by.map(|it| vec![it]), during: days.map(|(from, to)| from * DAY..to * DAY) };
        let hits = notes.store.search(&Query { text, prefix: true, limit: 20, filter: &filter, written: &written });
        hits.unwrap().into_iter().map(|hit| hit.text).collect::<Vec<_>>()
    };
    let (any, tagged) = (Filter::default, |tag: &str| Filter { tag: Some(tag.into()), ..Filter::default() });
    let chats = || Filter { kind: Some(kind::CONVERSATION.into()), ..any() };
    assert_eq!(found("heron", any(), Some(BEN), None), ["heron by Ben"]);
    assert_eq!(found("heron", chats(), Some(ADA), None), ["heron by Ada"]);
    assert_eq!(found("heron", any(), None, Some((1, 5))), ["heron by Ada"]);
    assert_eq!(found("herons", tagged("birds"), None, Some((5, 99))), ["heron by Ben"]);
    assert_eq!(found("heron", any(), None, Some((10, 13))), ["heron"; 3]);
    assert_eq!(found("heron otter", any(), Some(ADA), None).len(), 1);
    assert!(found("heron otter", any(), Some(BEN), None).is_empty());
    assert!(found("heron", tagged("fish"), None, None).is_empty());
}

#[test]
fn an_index_from_the_first_release_is_built_again() {
    let Notes { store, folder, key } = Notes::of(["C++ 🔥 fetchUserProfile Stromrechnung"]);
    let last = store.number("SELECT max(entry) FROM unindexed", []).unwrap();
    let row = store.number("SELECT n FROM items", []).unwrap();
    let old = coterie_store::Store::open_values(&folder.path().join("test.index"), &key).unwrap();
    let statements = include_str!("../src/migrations/index-1.sql").split(";\n").skip(1);
    statements.filter(|sql| !sql.trim().is_empty()).for_each(|sql| _ = old.execute(sql, []).unwrap());
    old.execute("INSERT INTO search (rowid, text) VALUES (?, 'c fetchuserprofile stromrechnung')", [row]).unwrap();
    old.set_meta("read_to", &last).unwrap();
    drop(old);
    let notes = Notes { store, folder, key };
    assert_eq!(notes.marked("C++ 🔥 UserProfile rechnung"), ["[C++] [🔥] fetch[UserProfile] Strom[rechnung]"]);
}

#[test]
fn text_that_is_gone_leaves_the_index_s_words_when_it_is_scrubbed() {
    let notes = Notes::of(["a heron stays"]);
    let item = notes.note(1, "Herring", "hermetic secretPlan 🔥 zig++");
    assert_eq!(notes.marked("metic").len(), 1);
    notes.by(ADA, 2).save(Unit::item(item), None, fields! {field::TITLE => "", field::BODY => ""}).unwrap();
    notes.store.scrub().unwrap();
    let all = |sql| notes.store.index().unwrap().all(sql, [], |row| row.get::<_, String>(0)).unwrap();
    assert_eq!(all("SELECT words FROM vocabulary"), ["heron ", "stays "]);
    assert_eq!(all("SELECT term FROM words"), ["a", "heron", "stays"]);
    assert_eq!(notes.marked("eron"), ["a h[eron] stays"]);
}

/// The rule of the first release: each run of the query is a phrase in one of the item's texts.
fn has_all_the_words(texts: &[String], query: &str, prefix: bool) -> bool {
    let terms: Vec<String> = query.split_whitespace().map(fold).filter(|term| !term.is_empty()).collect();
    let has = |(at, term): (usize, &String)| {
        let end = if prefix && at + 1 == terms.len() && term.len() > 2 { "" } else { " " };
        texts.iter().any(|text| format!(" {} ", fold(text)).contains(&format!(" {term}{end}")))
    };
    !terms.is_empty() && terms.iter().enumerate().all(has)
}

#[test]
fn whatever_has_all_the_words_is_found() {
    let words: Vec<&str> = "the of und die car care cars Café cafe invoice invoices getUser user a-b a+b x.y 20°C €5 \
        Acme™ l'été 5\" NEAR( AND * 北京 京都 コーヒー 한국어 ภาษา ភាសាខ្មែរ الكتاب كتاب Straße книга 3.14 #tag e_mail ﬁn ½"
        .split(' ')
        .collect();
    let mut found = 0;
    for seed in 0..std::env::var("STORE_SEEDS").map_or(4, |seeds| seeds.parse().unwrap()) {
        let (mut random, notes) = (Rng::with_seed(seed), Notes::of([""; 0]));
        let text = |random: &mut Rng, most: usize, gaps: &[&str]| -> String {
            let word = |_| [random.choice(&words).unwrap(), *random.choice(gaps).unwrap()].concat();
            (0..most).map(word).collect()
        };
        let mut item = |_| {
            let texts = [2, 6, 6].map(|most| text(&mut random, most, &[" ", " ", ", ", "\n", "-", "", " 🔥 ", "++ "]));
            (notes.chat(&texts[0], &[], &[(ADA, 1, &texts[1]), (BEN, 2, &texts[2])]), texts)
        };
        let items: Vec<_> = notes.at_once(|| (0..90).map(&mut item).collect());
        for round in 0..120 {
            let mut query = text(&mut random, round % 3 + 1, &[" ", " ", " ", "/"]);
            (0..random.usize(..4)).for_each(|_| _ = query.pop());
            // The sign of "a+" counts.
            let (query, prefix) = (query.trim_end_matches('+'), random.bool());
            let hits: BTreeSet<Id> = notes.hits(query, prefix, 100).iter().map(|hit| hit.item.id).collect();
            for (id, texts) in items.iter().filter(|(_, texts)| has_all_the_words(texts, query, prefix)) {
                assert!(hits.contains(id), "seed {seed}: {query:?} misses {texts:?}");
                found += 1;
            }
        }
    }
    assert!(found > 1000, "{found}");
}
