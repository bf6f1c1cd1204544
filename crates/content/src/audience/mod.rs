//! Who reads what, and every change to that.
//!
//! Content gains a reader only by a [`Plan`]. Making one writes nothing; the warning that the person sees and the
//! change itself both come from it. It hands over what is visible now. A key opens all that was ever sealed in its
//! scope, so where a scope holds more than that, what is visible moves to a new one and the rest stays behind.

mod applying;
mod deriving;
mod gathering;
pub mod moving;
mod planning;
mod survey;

pub use applying::{change, told_of_admin};
pub use deriving::{keep_as_narrow, may_update, quoted_too_widely};
pub use gathering::keep_in_step;
pub use planning::{Change, Plan};
pub use survey::{AS_TAKEN, Survey, as_taken};
