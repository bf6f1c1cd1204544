use coterie_access::Role::*;
use coterie_access::*;
use coterie_keys::Hash;

use crate::team::*;

fn grant(scope: Hash, to: &Peer) -> Action {
    let grant = Grant { permission: Permission::Read, expires: None, members: Vec::new() };
    Action::Grant { scope, target: Target::Member(to.id()), grant: Some(grant) }
}

fn shared_with(maker: &mut Peer, kind: ScopeKind, grantee: &Peer) -> Hash {
    let scope = maker.act(Action::MakeScope { item: [1; 16], kind, parent: None }).hash();
    maker.act(grant(scope, grantee));
    scope
}

/// By replay, and on an honest device.
fn reads(peer: &Peer, scope: Hash) -> (bool, bool) {
    let state = peer.log.state();
    (state.permission(&peer.id(), Some(scope)).is_some(), state.permission_at(&peer.id(), Some(scope), 0).is_some())
}

#[test]
fn a_viewer_withdraws_a_grant_and_closes_it_on_becoming_a_member_again() {
    let (mut owner, [mut ada, mut ben]) = team([Member, Member]);
    let (scope, target) = (shared_with(&mut ada, ScopeKind::Private, &ben), Target::Member(ben.id()));
    owner.hear(&ada);
    owner.act(Action::SetRole { target: ada.id(), role: Viewer });
    ada.hear(&owner);
    assert_eq!(ada.try_to(Action::Grant { scope, target, grant: None }).err(), Some(Refusal::Needs(Member)));

    ada.act(Action::withdrawal(scope, target, ada.id()));
    assert!(!ada.keep_up());
    meet(&mut [&mut owner, &mut ada, &mut ben]);
    assert_eq!(reads(&ben, scope), (true, false));

    owner.act(Action::SetRole { target: ada.id(), role: Member });
    ada.hear(&owner);
    ada.keep_up();
    ben.hear(&ada);
    assert_eq!(reads(&ben, scope), (false, false));

    ada.act(grant(scope, &ben));
    ben.hear(&ada);
    assert_eq!(reads(&ben, scope), (true, true));
}

#[test]
fn only_the_maker_of_a_private_scope_can_withdraw() {
    let (mut owner, [mut ada, mut ben]) = team([Member, Member]);
    let private = shared_with(&mut ada, ScopeKind::Private, &ben);
    let restricted = shared_with(&mut owner, ScopeKind::Restricted, &ben);
    owner.hear(&ada);
    for scope in [private, restricted] {
        owner.act(Action::withdrawal(scope, Target::Member(ben.id()), owner.id()));
    }
    ben.hear(&owner);
    assert_eq!([reads(&ben, private), reads(&ben, restricted)], [(true, true); 2]);
}

#[test]
fn a_withdrawal_beats_a_grant_from_a_device_that_had_not_seen_it() {
    let (_, [mut ada, mut ben]) = team([Member, Member]);
    let scope = shared_with(&mut ada, ScopeKind::Private, &ben);
    let mut laptop = ada.clone();
    ada.act(Action::withdrawal(scope, Target::Member(ben.id()), ada.id()));
    laptop.act(Action::Witness);
    laptop.act(grant(scope, &ben));
    meet(&mut [&mut ada, &mut laptop, &mut ben]);
    assert_eq!(reads(&ben, scope), (true, false));
}
