//! A member's or a link's key pairs: Ed25519 to sign, X25519 to receive wrapped keys.

use ed25519_dalek::{Signer as _, SigningKey, VerifyingKey};
use hpke::aead::AesGcm256;
use hpke::kdf::HkdfSha256;
use hpke::kem::X25519HkdfSha256 as Kem;
use hpke::{Deserializable, OpModeR, OpModeS, Serializable};
use serde::{Deserialize, Serialize};
use x25519_dalek::{PublicKey, StaticSecret};
use zeroize::Zeroizing;

use crate::secret::Secret;
use crate::{Hash, byte_id};

const HPKE_INFO: &[u8] = b"coterie wrap v1";

byte_id!(
    /// An Ed25519 public key. It is the id of the member or link that holds it.
    Signer,
    32
);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Signature([u8; 32], [u8; 32]);

impl Signer {
    /// Everything signed is a labelled [`Hash`], so a signature made for one purpose serves no other.
    pub fn signed(&self, digest: &Hash, signature: &Signature) -> bool {
        let signature = ed25519_dalek::Signature::from_components(signature.0, signature.1);
        VerifyingKey::from_bytes(&self.0).is_ok_and(|key| key.verify_strict(&digest.0, &signature).is_ok())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct PublicKeys {
    pub signer: Signer,
    pub wrapping: [u8; 32],
}

impl PublicKeys {
    /// HPKE in base mode, which does not name the sender: the result belongs inside a signed record.
    /// `None` where the public key is a low-order point.
    pub fn seal(&self, context: &[u8], plain: &[u8]) -> Option<Vec<u8>> {
        let recipient = Deserializable::from_bytes(&self.wrapping).ok()?;
        let (encapsulated, sealed) = hpke::single_shot_seal_with_rng::<AesGcm256, HkdfSha256, Kem>(
            &OpModeS::Base,
            &recipient,
            HPKE_INFO,
            plain,
            context,
            &mut crate::random::Generator,
        )
        .ok()?;
        Some([&encapsulated.to_bytes()[..], &sealed].concat())
    }

    /// Twenty digits that two people read to each other to know that they mean the same keys.
    pub fn safety_code(&self, workspace: &Hash) -> String {
        let digest = Hash::of("coterie safety code v1", &[&workspace.0, &self.signer.0, &self.wrapping]);
        let groups = digest.0.as_chunks::<8>().0.iter().map(|chunk| u64::from_le_bytes(*chunk) % 100_000);
        groups.map(|group| format!("{group:05}")).collect::<Vec<_>>().join(" ")
    }
}

#[derive(Clone)]
pub struct Identity {
    signing: Box<SigningKey>,
    wrapping: Secret,
    public: PublicKeys,
}

impl Identity {
    pub(crate) fn from_secret(secret: &Secret) -> Self {
        let signing = Box::new(SigningKey::from_bytes(secret.derive("coterie signing key v1", &[]).bytes()));
        let wrapping = secret.derive("coterie wrapping key v1", &[]);
        let public = PublicKeys {
            signer: Signer(signing.verifying_key().to_bytes()),
            wrapping: PublicKey::from(&StaticSecret::from(*wrapping.bytes())).to_bytes(),
        };
        Self { signing, wrapping, public }
    }

    pub fn public(&self) -> PublicKeys {
        self.public
    }

    pub fn id(&self) -> Signer {
        self.public.signer
    }

    pub fn sign(&self, digest: &Hash) -> Signature {
        let signature = self.signing.sign(&digest.0);
        Signature(*signature.r_bytes(), *signature.s_bytes())
    }

    /// Opens what [`PublicKeys::seal`] made.
    pub fn open(&self, context: &[u8], sealed: &[u8]) -> Option<Zeroizing<Vec<u8>>> {
        let (encapsulated, sealed) = sealed.split_at_checked(32)?;
        let key = Deserializable::from_bytes(self.wrapping.bytes()).ok()?;
        let encapsulated = Deserializable::from_bytes(encapsulated).ok()?;
        hpke::single_shot_open::<AesGcm256, HkdfSha256, Kem>(
            &OpModeR::Base,
            &key,
            &encapsulated,
            HPKE_INFO,
            sealed,
            context,
        )
        .ok()
        .map(Zeroizing::new)
    }
}
