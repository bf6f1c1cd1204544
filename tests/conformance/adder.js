// An MCP server with one tool, which also tells whether it was handed Coterie's own settings.
import { Server } from "@modelcontextprotocol/sdk/server/index.js";
import { StdioServerTransport } from "@modelcontextprotocol/sdk/server/stdio.js";
import { CallToolRequestSchema, ListToolsRequestSchema } from "@modelcontextprotocol/sdk/types.js";

const server = new Server({ name: "adder", version: "1" }, { capabilities: { tools: {} } });
const inputSchema = { type: "object", properties: { a: { type: "number" }, b: { type: "number" } } };
server.setRequestHandler(ListToolsRequestSchema, () => ({ tools: [{ name: "add", inputSchema }] }));
server.setRequestHandler(
  CallToolRequestSchema,
  ({
    params: {
      arguments: { a, b },
    },
  }) => ({
    content: [{ type: "text", text: `${a + b}, and ${process.env.COTERIE_KEY_FILE ? "the" : "no"} key file` }],
  }),
);
await server.connect(new StdioServerTransport());
