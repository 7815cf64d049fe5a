// Makes the tool calls on its standard input with the official client, and prints what came back.
const { Client } = require("@modelcontextprotocol/sdk/client/index.js");
const { StdioClientTransport } = require("@modelcontextprotocol/sdk/client/stdio.js");

async function main() {
  const client = new Client({ name: "test", version: "1" });
  await client.connect(new StdioClientTransport({ command: process.argv[2], args: ["--mcp"] }));
  const { tools } = await client.listTools();
  const results = [];
  for (const call of JSON.parse(require("fs").readFileSync(0, "utf8")))
    results.push(await client.callTool({ name: "solve", arguments: call }));
  await client.close();
  console.log(JSON.stringify({ tools, results }));
}

main();
