use coterie_access::Role::*;
use coterie_access::*;

use crate::team::*;

#[test]
fn two_admins_who_remove_each_other_are_both_out() {
    let (mut owner, [mut ada, mut ben]) = team([Admin, Admin]);
    ada.act(Action::Remove(ben.id()));
    ben.act(Action::Remove(ada.id()));
    meet(&mut [&mut owner, &mut ada, &mut ben]);
    assert_eq!((owner.role(&ada), owner.role(&ben)), (None, None));
}

#[test]
fn a_removed_admin_gains_nothing_by_backdating() {
    let (mut owner, [mut mal, ada, ben]) = team([Admin, Admin, Member]);
    owner.act(Action::Remove(mal.id()));
    mal.act(Action::Remove(ada.id()));
    mal.act(Action::SetRole { target: ben.id(), role: Admin });
    mal.act(Action::Archive);
    let mut puppet = mal.bring_in(Admin);
    puppet.act(Action::Remove(ben.id()));
    owner.hear(&puppet);
    assert_eq!([&mal, &puppet, &ada, &ben].map(|peer| owner.role(peer)), [None, None, Some(Admin), Some(Member)]);
    assert!(!owner.log.state().is_archived());
}

#[test]
fn when_two_admins_each_remove_someone_the_next_key_reaches_neither() {
    let (_, [mut ada, mut ben, mut cy, mut di]) = team([Admin, Admin, Member, Member]);
    for (admin, target) in [(&mut ada, &cy), (&mut ben, &di)] {
        admin.act(Action::Remove(target.id()));
        admin.keep_up();
    }
    ada.hear(&ben);
    assert!(Keys::new(&ada.log, &ada.keyring).current(None).is_none());
    ada.keep_up();
    meet(&mut [&mut ada, &mut ben, &mut cy, &mut di]);
    let current = Keys::new(&ada.log, &ada.keyring).current(None).unwrap().id();
    assert_eq!([&ben, &cy, &di].map(|peer| peer.keyring.get(&current).is_some()), [true, false, false]);
}

#[test]
fn a_spent_link_used_against_an_old_head_evicts_no_one() {
    for _ in 0..8 {
        let (_, [mut ada]) = team([Admin]);
        let link = ada.invite(Admin);
        let (first, mut late) = (ada.newcomer(&link).unwrap(), ada.newcomer(&link).unwrap());
        ada.hear(&first);
        ada.keep_up();
        late.act(Action::Remove(ada.id()));
        ada.hear(&late);
        assert_eq!([&ada, &first, &late].map(|peer| ada.role(peer)), [Some(Admin), Some(Admin), None]);
    }
}

#[test]
fn a_race_for_a_last_use_ends_with_one_member_even_if_two_admins_confirm_different_ones() {
    let (mut owner, [mut ada]) = team([Admin]);
    let link = owner.try_to_invite(InviteKind::Link, Member, Some(1)).unwrap();
    let racers = [owner.newcomer(&link).unwrap(), owner.newcomer(&link).unwrap()];
    for (admin, racer) in [&mut owner, &mut ada].into_iter().zip(&racers) {
        admin.hear(racer);
        admin.keep_up();
    }
    meet(&mut [&mut owner, &mut ada]);
    assert_eq!(racers.iter().filter(|racer| owner.role(racer).is_some()).count(), 1);
    assert_eq!(racers.each_ref().map(|racer| owner.role(racer)), racers.each_ref().map(|racer| ada.role(racer)));
}

#[test]
fn a_join_proof_fits_no_other_keys() {
    let mut owner = Peer::founder();
    let link = owner.try_to_invite(InviteKind::Link, Member, None).unwrap();
    let honest = Peer { me: identity(), ..owner.clone() };
    let Action::Join { invite, proof, .. } = honest.joiner().join(&owner.log.workspace(), &link) else {
        unreachable!()
    };
    let mut thief = Peer { me: identity(), ..owner.clone() };
    assert_eq!(thief.try_to(Action::Join { invite, proof, joiner: thief.joiner() }).err(), Some(Refusal::Stranger));
}

#[test]
fn a_key_must_go_to_exactly_the_members() {
    let (owner, [mut ada]) = team([Member]);
    let Action::Rotate { handover, .. } = Keys::new(&ada.log, &ada.keyring).rotation(None, false) else {
        unreachable!()
    };
    let mut with_outsider = handover.wraps.clone();
    with_outsider.push((identity().id(), vec![]));
    let without_owner = handover.wraps.iter().filter(|(to, _)| *to != owner.id()).cloned().collect();
    for wraps in [Vec::new(), with_outsider, without_owner] {
        assert!(
            ada.try_to(Action::Rotate { handover: Handover { wraps, ..handover.clone() }, rewrite: false }).is_err()
        );
    }
}

#[test]
fn a_transfer_takes_effect_when_countersigned_and_cannot_be_undone_from_the_past() {
    let (mut owner, [mut heir, mut mal]) = team([Member, Admin]);
    owner.act(Action::Offer(heir.joiner()));
    let mut owner_in_the_past = owner.clone();
    assert_eq!(owner.role(&heir), Some(Member));
    heir.hear(&owner);
    heir.keep_up();
    owner.hear(&heir);
    owner.keep_up();

    mal.act(Action::Remove(heir.id()));
    owner_in_the_past.act(Action::Remove(heir.id()));
    owner_in_the_past.act(Action::Delete);
    meet(&mut [&mut owner, &mut mal, &mut owner_in_the_past]);
    assert_eq!((owner.role(&heir), owner.role(&owner)), (Some(Owner), Some(Admin)));
    assert!(!owner.log.state().deleted);
}

#[test]
fn someone_removed_before_accepting_a_transfer_stays_out() {
    let (mut owner, [mut heir]) = team([Member]);
    owner.act(Action::Offer(heir.joiner()));
    heir.hear(&owner);
    owner.act(Action::Remove(heir.id()));
    heir.keep_up();
    heir.act(Action::Remove(owner.id()));
    owner.hear(&heir);
    assert_eq!((owner.role(&owner), owner.role(&heir)), (Some(Owner), None));
}

#[test]
fn rival_transfers_freeze_administration() {
    let (mut owner, mut heirs) = team([Member, Member]);
    for heir in &mut heirs {
        let mut device = owner.clone();
        device.act(Action::Offer(heir.joiner()));
        heir.hear(&device);
        heir.keep_up();
    }
    heirs.iter().for_each(|heir| owner.hear(heir));
    assert!(owner.log.state().frozen);
    assert!(matches!(owner.try_to(Action::Archive), Err(Refusal::Forbidden(_))));
}

#[test]
fn no_admin_gets_into_a_private_scope_by_joining_a_group() {
    let (mut owner, [mut ada, mut ben]) = team([Member, Member]);
    let group = owner.act(Action::MakeGroup(owner.note())).hash();
    owner.act(Action::SetInGroup { group, member: ben.id(), inside: true });
    ada.hear(&owner);
    let scope = ada.act(Action::MakeScope { item: [1; 16], kind: ScopeKind::Private, parent: None }).hash();
    let grant = Grant { permission: Permission::Read, expires: None, members: vec![ben.id()] };
    ada.act(Action::Grant { scope, target: Target::Group(group), grant: Some(grant.clone()) });
    ada.rotate(Some(scope));

    owner.hear(&ada);
    owner.act(Action::SetInGroup { group, member: owner.id(), inside: true });
    assert!(owner.try_to(Action::Grant { scope, target: Target::Member(owner.id()), grant: Some(grant) }).is_err());
    meet(&mut [&mut owner, &mut ada, &mut ben]);
    ada.keep_up();
    ben.keep_up();
    meet(&mut [&mut owner, &mut ada, &mut ben]);
    let holds = |peer: &Peer| peer.keyring.all().any(|(of, _)| of == Some(scope));
    assert_eq!((holds(&ben), holds(&owner)), (true, false));
}

#[test]
fn a_demoted_admin_cannot_evict_the_demoter_by_backdating_the_closing_of_their_link() {
    let (mut owner, [mut ada]) = team([Admin]);
    let link = owner.try_to_invite(InviteKind::Link, Member, None).unwrap();
    let mut ben = owner.newcomer(&link).unwrap();
    ada.hear(&owner);
    owner.hear(&ben);
    owner.keep_up();
    owner.act(Action::SetRole { target: ben.id(), role: Admin });
    ben.hear(&owner);
    ben.act(Action::SetRole { target: ada.id(), role: Member });
    ada.act(Action::Close { invite: link.id(), reason: CloseReason::Revoked, joins: Vec::new() });
    meet(&mut [&mut owner, &mut ada, &mut ben]);
    assert_eq!([&ada, &ben].map(|peer| owner.role(peer)), [Some(Member), Some(Admin)]);
}
