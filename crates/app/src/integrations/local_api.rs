//! The local API's switch.

use crate::runtime::prelude::*;

const SWITCH: &str = "api_switch";
const USUAL_PORT: u16 = 7420;

#[derive(Serialize, TS, JsonSchema)]
pub struct ApiStatus {
    /// Whether the window serves the API.
    pub enabled: bool,
    pub port: u16,
    /// Where it is being served, or why it is not.
    pub url: Option<String>,
    pub problem: Option<String>,
    /// The command line, for an MCP client's settings.
    pub program: String,
}

pub fn status(call: &Call, _: Empty) -> Result<ApiStatus> {
    let (enabled, port): (bool, Option<u16>) = call.account()?.device.get(SWITCH)?;
    let serving = call.app.serving.lock().clone();
    // An AppImage is mounted at another path each time.
    let beside =
        std::env::current_exe().map(|own| own.with_file_name(format!("coterie{}", std::env::consts::EXE_SUFFIX)));
    Ok(ApiStatus {
        enabled,
        port: port.unwrap_or(USUAL_PORT),
        url: serving.clone().and_then(Result::ok),
        problem: serving.and_then(Result::err),
        program: beside
            .ok()
            .filter(|path| path.exists() && std::env::var_os("APPIMAGE").is_none())
            .map_or("coterie".into(), |path| path.display().to_string()),
    })
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct SetApi {
    pub enabled: bool,
    /// 0 for any free one.
    pub port: Option<u16>,
}

pub fn set(call: &Call, args: SetApi) -> Result<ApiStatus> {
    call.account()?.device.set(SWITCH, &(args.enabled, args.port.unwrap_or(status(call, Empty {})?.port)))?;
    status(call, Empty {})
}
