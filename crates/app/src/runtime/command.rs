//! What a command is, and how one is declared, checked and run.

use coterie_access::Role;
use coterie_error::{ErrorCode, Result};
use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use ts_rs::TS;

use super::call::Call;
use super::declarations::Declarations;

/// What must hold before a command runs. Rights over one item are checked where it is written, and the access log
/// checks every record again, on every device.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Need {
    Nothing,
    /// An unlocked account. The command is about the account or the device, not about one workspace.
    Account,
    /// A workspace on this device, in any state.
    Workspace,
    /// Membership, archived or not.
    Membership,
    Read,
    Write,
    /// This role in a shared workspace, by the latest access log that can be had.
    Latest(Role),
}

impl Need {
    pub(crate) fn check(self, call: &Call) -> Result<()> {
        let space = match self {
            Self::Nothing => return Ok(()),
            Self::Account => return call.account().map(drop),
            Self::Workspace => return call.entry().map(drop),
            _ => call.space()?,
        };
        if let Self::Latest(_) = self {
            space.require_shared()?;
            (call.app.features.catch_up)(space)?;
        }
        space.require_member()?;
        match self {
            Self::Read => space.require_unarchived(),
            Self::Write => space.require_unarchived().and_then(|()| space.require_role(Role::Member)),
            Self::Latest(role) => space.require_role(role),
            _ => Ok(()),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Effect {
    pub changes: bool,
    /// False for what reaches this device's secrets, files, browser or programs. The local API refuses those.
    pub is_served: bool,
}

#[derive(Clone, Copy)]
pub struct Command {
    pub name: &'static str,
    pub need: Need,
    pub effect: Effect,
    pub(crate) lines: &'static [&'static str],
    pub(crate) handle: fn(&Call, Need, Value) -> Result<Value>,
    pub(crate) typescript: fn(&mut Declarations) -> (String, String),
    /// The JSON Schemas of its arguments and of its result.
    pub schemas: fn(&mut SchemaGenerator, &mut SchemaGenerator) -> (Schema, Schema),
}

impl Command {
    pub fn about(&self) -> String {
        self.lines.concat().trim().into()
    }

    pub(crate) fn run(&self, call: &Call, args: Value) -> Result<Value> {
        (self.handle)(call, self.need, if args.is_null() { Value::Object(Default::default()) } else { args })
    }
}

pub fn find_in(commands: &'static [Command], name: &str) -> Result<&'static Command> {
    commands
        .iter()
        .find(|command| command.name == name)
        .ok_or_else(|| ErrorCode::NotFound.because(format!("There is no command \"{name}\".")))
}

type Handler<A, R> = fn(&Call, A) -> Result<R>;

pub fn handle<A: DeserializeOwned, R: Serialize>(
    handler: Handler<A, R>,
    call: &Call,
    need: Need,
    args: Value,
) -> Result<Value> {
    let args = serde_json::from_value(args)?;
    need.check(call)?;
    Ok(serde_json::to_value(handler(call, args)?)?)
}

pub fn names<A: TS + 'static, R: TS + 'static>(_: Handler<A, R>, types: &mut Declarations) -> (String, String) {
    (types.name::<A>(), types.name::<R>())
}

pub fn schemas<A: JsonSchema, R: JsonSchema>(
    _: Handler<A, R>,
    args: &mut SchemaGenerator,
    results: &mut SchemaGenerator,
) -> (Schema, Schema) {
    (A::json_schema(args), results.subschema_for::<R>())
}

pub const READS: Effect = Effect { changes: false, is_served: true };
pub const CHANGES: Effect = Effect { changes: true, is_served: true };
pub const READS_HERE: Effect = Effect { changes: false, is_served: false };
pub const CHANGES_HERE: Effect = Effect { changes: true, is_served: false };
pub const AS_VIEWER: Need = Need::Latest(Role::Viewer);
pub const AS_ADMIN: Need = Need::Latest(Role::Admin);
pub const AS_OWNER: Need = Need::Latest(Role::Owner);

/// Declares a feature's commands. A row is its description, its name, its effect, its need and its handler.
macro_rules! commands {
    ($($(#[doc = $line:literal])+ $name:literal $effect:ident $need:ident => $handler:path;)*) => {
        pub const COMMANDS: &[$crate::runtime::command::Command] = {
            #[allow(unused_imports, reason = "some features need only roles")]
            use $crate::runtime::command::Need::*;
            use $crate::runtime::command::*;
            &[$(Command {
                name: $name,
                need: $need,
                effect: $effect,
                lines: &[$($line),+],
                handle: |call, need, args| handle($handler, call, need, args),
                typescript: |types| names($handler, types),
                schemas: |args, results| schemas($handler, args, results),
            }),*]
        };
    };
}

pub(crate) use commands;
