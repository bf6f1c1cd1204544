//! What a device remembers of its sharing, so that it neither mails anyone twice nor repeats what Google has refused.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::Error;
use crate::permissions::{ANYONE, Permission, plain_address};

const LIMITS: [&str; 2] = ["sharingRateLimitExceeded", "dailyLimitExceeded"];
const POLICIES: [&str; 3] = ["domainPolicy", "publishOutNotPermitted", "shareOutNotPermitted"];
const HOUR_MS: i64 = 3_600_000;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
enum Cause {
    /// It holds for every address.
    Limit,
    Policy,
    Address,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Refusal {
    cause: Cause,
    until: i64,
    /// Google's word for it.
    pub reason: String,
    explanation: String,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Shares {
    /// Drive lists an account's own spelling of its address, so each one's permission is known by its id.
    pub(crate) ids: BTreeMap<String, String>,
    pub(crate) refused: BTreeMap<String, Refusal>,
    /// Members who reach the files only by the link, which therefore stays on.
    pub(crate) only_by_link: Vec<String>,
}

pub(crate) fn called(email: &str) -> &str {
    if email == ANYONE { "anyone who has the link" } else { email }
}

impl Shares {
    fn id(&self, email: &str) -> Option<&String> {
        self.ids.get(email).filter(|id| !id.is_empty())
    }

    pub(crate) fn is_of(&self, permission: &Permission, email: &str) -> bool {
        self.id(email) == Some(&permission.id) || plain_address(&permission.email) == plain_address(email)
    }

    pub(crate) fn are_one(&self, a: &str, b: &str) -> bool {
        plain_address(a) == plain_address(b) || self.id(a).is_some_and(|id| self.id(b) == Some(id))
    }

    /// Whether an earlier refusal still holds for this address.
    pub(crate) fn holds_back(&mut self, email: &str, now: i64) -> bool {
        let holding =
            self.refused.iter().find(|(who, it)| it.until > now && (*who == email || it.cause == Cause::Limit));
        let Some(refusal) = holding.map(|(_, it)| it.clone()) else { return false };
        if self.refused.get(email).is_none_or(|own| own.until <= now) {
            self.refused.insert(email.into(), refusal);
        }
        true
    }

    /// False if it is worth trying again at the next sync.
    pub(crate) fn note_refusal(&mut self, email: &str, error: &Error, now: i64) -> bool {
        let Error::Refused { reason, .. } = error else { return false };
        let (cause, until) = match error {
            _ if error.has_any_reason(&LIMITS) => (Cause::Limit, now + HOUR_MS),
            _ if error.has_any_reason(&POLICIES) => (Cause::Policy, i64::MAX),
            _ => (Cause::Address, now + HOUR_MS),
        };
        self.refused
            .insert(email.into(), Refusal { cause, until, reason: reason.clone(), explanation: error.to_string() });
        true
    }

    /// Forgets the refusals of single addresses, or those for a limit or a policy too.
    pub fn try_again(&mut self, even_all: bool) {
        self.refused.retain(|_, it| !even_all && it.cause != Cause::Address);
    }

    /// When something that was refused may be tried again.
    pub fn next_try(&self) -> Option<i64> {
        self.refused.values().filter(|it| it.cause != Cause::Policy).map(|it| it.until).min()
    }

    pub fn is_link_refused(&self) -> bool {
        self.refused.contains_key(ANYONE)
    }

    /// They stand for as long as the refusals do.
    pub fn warnings(&self) -> Vec<String> {
        let told = |(email, it): (&String, &Refusal)| {
            let (when, result) = match (it.cause, &**email) {
                (Cause::Policy, ANYONE) => ("", " Until then a link will not work, so invite people by their address."),
                (Cause::Policy, _) => ("", " Until then their invitation will not work."),
                _ => (" yet", ""),
            };
            format!("The files could not be shared with {}{when}. {}{result}", called(email), it.explanation)
        };
        let by_link = |email| format!("Link sharing stays on, since {email} has no other way to the files.");
        self.refused.iter().map(told).chain(self.only_by_link.iter().map(by_link)).collect()
    }
}
