"""A server with a memory, on the Python SDK: mcp-notes.py stdio|http [newest-only]. Over HTTP it prints its address."""

import json
import socket
import sys

import uvicorn
from mcp import MCPError
from mcp.server.mcpserver import MCPServer


async def newest_only(context, call_next):
    if context.method == "initialize":
        raise MCPError(-32022, "Unsupported protocol version", {"supported": ["2026-07-28"], "requested": "2025-11-25"})
    return await call_next(context)


server = MCPServer("notes", middleware=[newest_only] if "newest-only" in sys.argv else [], log_level="ERROR")
calls = []


@server.tool()
def count() -> int:
    calls.append(None)
    return len(calls)


if sys.argv[1] == "stdio":
    server.run()
else:
    listener = socket.create_server(("127.0.0.1", 0))
    print(json.dumps({"url": f"http://127.0.0.1:{listener.getsockname()[1]}/mcp"}), flush=True)
    uvicorn.Server(uvicorn.Config(server.streamable_http_app(), log_level="error")).run([listener])
