//! The one source of randomness: the operating system's generator.

use std::convert::Infallible;

use hpke::rand_core::{TryCryptoRng, TryRng};

pub fn random<const N: usize>() -> [u8; N] {
    let mut bytes = [0; N];
    fill(&mut bytes);
    bytes
}

pub(crate) fn fill(bytes: &mut [u8]) {
    #[cfg(feature = "simulation")]
    if simulation::fill(bytes) {
        return;
    }
    getrandom::fill(bytes).expect("the operating system provides randomness");
}

pub(crate) struct Generator;

impl TryRng for Generator {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok(u32::from_le_bytes(random()))
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(u64::from_le_bytes(random()))
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        fill(bytes);
        Ok(())
    }
}

impl TryCryptoRng for Generator {}

#[cfg(feature = "simulation")]
pub mod simulation {
    use std::cell::Cell;

    use crate::Hash;

    thread_local! {
        static STATE: Cell<Option<Hash>> = const { Cell::new(None) };
    }

    /// Makes every key and nonce on this thread follow from `seed`.
    pub fn make_predictable(seed: u64) {
        STATE.set(Some(Hash::of("simulation", &[&seed.to_le_bytes()])));
    }

    pub(super) fn fill(bytes: &mut [u8]) -> bool {
        bytes.chunks_mut(32).all(|chunk| {
            STATE.set(STATE.get().map(|state| Hash::of("simulation", &[&state.0])));
            STATE.get().map(|state| chunk.copy_from_slice(&state.0[..chunk.len()])).is_some()
        })
    }
}
