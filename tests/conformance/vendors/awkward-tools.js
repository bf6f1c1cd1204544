// An MCP server whose tools are valid, and are refused by vendors as they stand.
import { Server } from "@modelcontextprotocol/sdk/server/index.js";
import { StdioServerTransport } from "@modelcontextprotocol/sdk/server/stdio.js";
import { CallToolRequestSchema, ListToolsRequestSchema } from "@modelcontextprotocol/sdk/types.js";

const taking = (name) => ({ type: "object", properties: { [name]: { type: "string" } }, required: [name] });
const tools = [
  { name: "either", inputSchema: { type: "object", anyOf: [taking("id"), taking("slug")] } },
  { name: "anything", inputSchema: { type: "object", properties: { value: true } } },
  { name: "vault.open", inputSchema: taking("door") },
];
const server = new Server({ name: "awkward", version: "1" }, { capabilities: { tools: {} } });
server.setRequestHandler(ListToolsRequestSchema, () => ({ tools }));
server.setRequestHandler(CallToolRequestSchema, ({ params }) => ({
  content: [{ type: "text", text: `Ran ${params.name}` }],
}));
await server.connect(new StdioServerTransport());
