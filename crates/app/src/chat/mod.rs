pub mod after_a_reply;
pub mod approvals;
pub mod asking;
pub mod mcp_servers;
pub mod prompt_assembly;
pub mod streaming;
pub mod toolbox;
pub mod workspace_tools;
