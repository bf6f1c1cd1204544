use coterie_keys::{Hash, LinkSecret, PhraseError, ScopeKey, Seed, SeedKey};

#[test]
fn a_phrase_copied_as_a_numbered_list_gives_the_same_account() {
    let seed = Seed::generate();
    let list: String = seed
        .phrase()
        .split(' ')
        .enumerate()
        .map(|(i, word)| format!("{}. {}\r\n", i + 1, word.to_uppercase()))
        .collect();
    assert_eq!(Seed::from_phrase(&list).unwrap().identity(&[1; 16]).public(), seed.identity(&[1; 16]).public());
    assert_ne!(seed.identity(&[1; 16]).id(), seed.identity(&[2; 16]).id());
}

#[test]
fn a_wrong_phrase_says_what_is_wrong() {
    let error = |text: String| Seed::from_phrase(&text).err();
    assert_eq!(error("abandon ".repeat(23)), Some(PhraseError::Length(23)));
    assert_eq!(error("abandon ".repeat(23) + "artt"), Some(PhraseError::Word(24)));
    assert_eq!(error("abandon ".repeat(24)), Some(PhraseError::Checksum));
}

#[test]
fn a_sealed_seed_opens_only_with_its_passphrase() {
    let seed = Seed::generate();
    let sealed = seed.seal(&SeedKey::from_passphrase("right", &[7; 16]));
    assert!(Seed::open(&SeedKey::from_passphrase("wrong", &[7; 16]), &sealed).is_none());
    assert_eq!(*Seed::open(&SeedKey::from_passphrase("right", &[7; 16]), &sealed).unwrap().phrase(), *seed.phrase());
}

#[test]
fn a_wrap_opens_only_for_its_recipient_workspace_and_key() {
    let (ada, ben) = (Seed::generate().identity(&[0; 16]), Seed::generate().identity(&[0; 16]));
    let (here, there) = (Hash([1; 32]), Hash([2; 32]));
    let key = ScopeKey::generate();
    let wrap = key.wrap_for(&here, &ada.public()).unwrap();
    assert_eq!(ScopeKey::unwrap(&here, &key.id(), &wrap, &ada).unwrap().id(), key.id());
    assert!(ScopeKey::unwrap(&here, &key.id(), &wrap, &ben).is_none());
    assert!(ScopeKey::unwrap(&there, &key.id(), &wrap, &ada).is_none());

    let context = Hash::of("coterie key wrap v1", &[&here.0, &key.id().0]);
    let planted = ada.public().seal(&context.0, &[9; 32]).unwrap();
    assert!(ScopeKey::unwrap(&here, &key.id(), &planted, &ada).is_none());
}

#[test]
fn sealed_text_opens_only_in_its_place() {
    let key = ScopeKey::generate();
    let sealed = key.seal(&Hash([1; 32]), b"text");
    assert_eq!(key.open(&Hash([1; 32]), &sealed).unwrap(), b"text");
    assert!(key.open(&Hash([2; 32]), &sealed).is_none());
    assert!(key.open(&Hash([1; 32]), &sealed[..5]).is_none());
}

#[test]
fn a_link_with_a_password_is_useless_without_it() {
    let secret = LinkSecret::generate();
    assert_ne!(secret.identity(None).id(), secret.identity(Some("abcd")).id());
    assert_eq!(secret.identity(Some(" ABCD\n")).id(), secret.identity(Some("abcd")).id());
}
