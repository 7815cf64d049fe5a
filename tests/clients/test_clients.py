"""Real clients: the official MCP client, Why3, and the Python module."""
import datetime
import itertools
import json
import os
import re
import sys

from support import PROGRAM, ROOT, Case, execute, pigeonhole, plain_build_only

MODULES = ROOT / "build" / "npm" / "node_modules"
# Makes the tool calls on its standard input, and prints what came back.
MCP_CLIENT = """
const { Client } = require("@modelcontextprotocol/sdk/client/index.js");
const { StdioClientTransport } = require("@modelcontextprotocol/sdk/client/stdio.js");

async function main() {
  const client = new Client({ name: "test", version: "1" });
  await client.connect(new StdioClientTransport({ command: process.argv[1], args: ["--mcp"] }));
  const { tools } = await client.listTools();
  const results = [];
  for (const call of JSON.parse(require("fs").readFileSync(0, "utf8")))
    results.push(await client.callTool({ name: "solve", arguments: call }));
  await client.close();
  console.log(JSON.stringify({ tools, results }));
}

main();
"""
MODERN_CLIENT = """
const { Client } = require("@modelcontextprotocol/client");
const { StdioClientTransport } = require("@modelcontextprotocol/client/stdio");

async function main() {
  const client = new Client({ name: "test", version: "1" },
                            { versionNegotiation: { mode: { pin: "2026-07-28" } } });
  await client.connect(new StdioClientTransport({ command: process.argv[1], args: ["--mcp"] }));
  const { tools } = await client.listTools();
  const problem = "m, n : int\\nn == 9007199254740993 && m == n - 2";
  const result = await client.callTool({ name: "solve", arguments: { problem } });
  const { m, n } = JSON.parse(result.content[0].text).model;
  console.log(client.getNegotiatedProtocolVersion(), tools[0].name, result.structuredContent.model.n,
              typeof n, typeof m);
  await client.close();
}

main();
"""
THEORY = """
theory Rates
  use int.Int
  use list.List
  use list.Length
  use map.Map
  type bill = { amount : int; paid : bool }
  goal holds : forall m : int -> bill, k : int, l : list int.
    (set m k { amount = 3; paid = true } k).amount + length (Cons k l) > 3
  goal fails : forall n : int. n > 0 -> n > 1
end
"""


class Mcp(Case):
    def call(self, *calls):
        if not MODULES.is_dir():
            self.skipTest("npm is not installed")
        done = execute(["node", "-e", MCP_CLIENT, PROGRAM], json.dumps(calls),
                       env={**os.environ, "NODE_PATH": str(MODULES)})
        self.assertEqual(done.returncode, 0, done.stderr)
        reply = json.loads(done.stdout)
        self.tool, = reply["tools"]
        self.errors = [result["isError"] for result in reply["results"]]
        return [json.loads(result["content"][0]["text"]) for result in reply["results"]]

    def test_both_languages_and_the_examples_in_the_description(self):
        free, conflict = self.call({"problem": "x : date"}, {
            "problem": "(declare-const x Date)(assert (> (date.day x) 3))(assert (< x x))"})
        self.assertLessEqual(abs(int(free["model"]["x"][:4]) - datetime.date.today().year), 2)
        self.assertEqual(conflict["conflict"], ["(< x x)"])
        description = self.tool["description"]
        lists = {key: json.loads(re.search(rf"  {key}: (.*)", description)[1])
                 for key in ("declarations", "constraints")}
        infix, smtlib = self.call(lists, {"problem": re.search(r"  (\(declare.*)", description)[1]})
        self.assertEqual(infix["model"], json.loads(re.search("answers (.*)[.]", description)[1])["model"])
        self.assertIn(smtlib["model"]["x"], ("2024-01-29", "2024-01-30", "2024-01-31"))

    def test_warnings_lists_and_calendars(self):
        claim = "t : date\nDate(t.year + 1, t.month, t.day) != t + Period(1, 0, 0)"
        rule = re.search(r"open\(d\) = .*", self.call() or self.tool["description"])[0]
        excluded, arbitrary, capped, rolled = self.call(
            {"problem": claim}, {"problem": claim, "undefined": "arbitrary"},
            {"problem": "x : date\nx.day == 1", "all": "x"},
            {"declarations": ["x: date", rule], "constraints": ["next(x, open) == Date(2026, 12, 28)"],
             "all": "x"})
        self.assertEqual((len(excluded["warnings"]), arbitrary["status"]), (1, "sat"))
        self.assertEqual((len(capped["all"]), "incomplete" in capped), (500, True))
        self.assertEqual(rolled["all"], [["2026-12-25", "2026-12-28"]])

    def test_bad_calls_are_tool_errors_and_reach_nothing(self):
        path = self.folder() / "written"
        results = self.call(
            {}, {"problem": 1}, {"problem": "x >"}, {"problem": "x : date", "bounds": "wide"},
            {"problem": "x : date", "solver": f"touch {path}"}, {"constraints": ["x > 1"]},
            {"problem": f'(set-option :regular-output-channel "{path}")(check-sat)'},
            {"problem": f'(include "{path}")'}, {"problem": "x : date", "timeout": 0}, {"problem": "[]"},
            {"problem": pigeonhole() + "(check-sat)", "timeout": 0.5}, {"problem": "x : int\nx == 2"})
        self.assertEqual([r["status"] for r in results], ["error"] * 10 + ["unknown", "sat"])
        self.assertEqual(self.errors, [True] * 10 + [False] * 2)
        self.assertFalse(path.exists())

    def test_the_revision_without_a_handshake(self):
        if not MODULES.is_dir():
            self.skipTest("npm is not installed")
        done = execute(["node", "-e", MODERN_CLIENT, PROGRAM], env={**os.environ, "NODE_PATH": str(MODULES)})
        self.assertEqual(done.stdout.split(), ["2026-07-28", "solve", "9007199254740993", "string", "number"],
                         done.stderr)
        client = self.converse("--mcp")
        for meta, code in (({"io.modelcontextprotocol/protocolVersion": "1999-01-01"}, -32022),
                           ({"io.modelcontextprotocol/protocolVersion": "2026-07-28"}, -32602)):
            request = json.dumps({"id": 1, "method": "tools/list", "params": {"_meta": meta}})
            self.assertEqual(json.loads(client.ask(request + "\n"))["error"]["code"], code)

    def test_ping_and_cancellation_during_a_solve(self):
        def call(name, problem):
            arguments = {"problem": problem, "timeout": 600}
            return json.dumps({"id": name, "method": "tools/call",
                               "params": {"name": "solve", "arguments": arguments}}) + "\n"
        client = self.converse("--mcp")
        client.send(call(1, pigeonhole() + "(check-sat)" * 3) + call("waits", pigeonhole()))
        self.assertFalse(client.has_reply(0.5))
        self.assertEqual(json.loads(client.ask('{"id": 2, "method": "ping"}\n'))["id"], 2)
        for name in ("waits", 1):
            client.send(json.dumps({"method": "notifications/cancelled",
                                    "params": {"requestId": name}}) + "\n")
        self.assertEqual(json.loads(client.ask(call(3, "x : date")))["id"], 3)

    def test_every_id_comes_back_as_it_was(self):
        client = self.converse("--mcp")
        for written, rest in itertools.product(
                ["1e19", "10000000000000000000", "0.1", '"a\\ud800\\"b"', "-7"],
                ['"method": "ping"', '"method": "ping", "x": ["\\udc00", 1e999, {"id": 5}]',
                 '"method": oops']):
            self.assertIn(f'"id":{written},', client.ask(f'{{"id": {written}, {rest}}}\n'))

    def test_a_request_without_a_readable_id_gets_an_error_without_one(self):
        client = self.converse("--mcp")
        for message in ("{oops", "7", "[]", '{"id": null, "method": "ping"}', '{"id": [1], "method": "ping"}',
                        '{"id": true, "method": "tools/call"}', '{"id": "cut'):
            self.assertEqual(set(json.loads(client.ask(message + "\n"))), {"jsonrpc", "error"}, message)

    def test_the_server_outlives_bad_messages(self):
        client = self.converse("--mcp")
        for message, code in [("{oops", -32700), ("7", -32600), ('{"id": 1, "method": "x"}', -32601),
                              ('{"id": 2, "method": "tools/call", "params": {"name": "x"}}', -32602)]:
            self.assertEqual(json.loads(client.ask(message + "\n"))["error"]["code"], code)
        self.assertEqual(json.loads(client.ask('{"method": "note"}\n{"id": "a", "method": "ping"}\n')),
                         {"jsonrpc": "2.0", "id": "a", "result": {}})


@plain_build_only
class Why3(Case):
    def test_in_place_of_z3(self):
        self.need("why3")
        folder = self.folder()
        (folder / "rates.why").write_text(THEORY)
        why3 = ["why3", "-C", folder / "why3.conf"]
        execute([*why3, "config", "detect"])
        with open(folder / "why3.conf", "a") as configuration:
            configuration.write('[prover]\nname = "datesat-smt"\nversion = "0"\ndriver = "z3_471"\ncommand = '
                                f'"{PROGRAM} -smt2 -T:%t sat.random_seed=42 smt.random_seed=42 -st %f"\n')
        done = execute([*why3, "prove", "-P", "datesat-smt", "-t", "10", folder / "rates.why"])
        verdicts = re.findall(r"result is: (\w+)", done.stdout)
        self.assertEqual(verdicts[:1], ["Valid"], done.stdout + done.stderr)
        self.assertIn(verdicts[1], ("Unknown", "Timeout"))

    def assert_verdicts(self, name, expected):
        self.need("why3")
        configuration = self.folder() / "datesat.conf"
        template = (ROOT / "scripts" / "why3.conf.in").read_text()
        configuration.write_text(template.replace("@why3dir@", str(ROOT / "src" / "why3")))
        done = execute(["why3", "--extra-config", configuration, "prove", "-P", "datesat-smt", "-t", "100",
                        ROOT / "tests" / "clients" / "inputs" / name],
                       env={**os.environ, "PATH": f"{PROGRAM.parent}:{os.environ['PATH']}"})
        self.assertEqual(re.findall(r"result is: (\w+)", done.stdout), expected, done.stdout + done.stderr)

    def test_dates_in_arrays_lists_records_and_maps(self):
        self.assert_verdicts("containers.mlw", ["Valid"] * 5)

    def test_every_symbol_of_times(self):
        self.assert_verdicts("times.mlw", ["Valid"] * 5 + ["Unknown"])


@plain_build_only
class Python(Case):
    def setUp(self):
        sys.path.insert(0, str(ROOT / "src" / "python"))
        import datesat_smt
        self.module = datesat_smt

    def test_all_the_values(self):
        result = self.module.solve(["x + Period(0, 1, 0) == Date(2026, 2, 28)"], ["x: date"], all="x")
        self.assertEqual((result.all, result.count, result.incomplete),
                         ([(datetime.date(2026, 1, 28), datetime.date(2026, 1, 31))], 4, None))
        with self.assertWarnsRegex(UserWarning, "incomplete"):
            self.assertIsNone(self.module.solve([], ["x: date"], all="x", bounds="none").count)

    def test_typed_values(self):
        status, model = self.module.solve(
            ["x == Date(2024, 1, 31) + p", "p == Period(0, 1, -1)", "old == Date(-44, 3, 15)", "b",
             "n == 1" + "0" * 5000], ["x, old: date", "p: period", "b: bool", "n: int"], bounds="none")
        self.assertEqual(status, "sat")
        self.assertTrue(model.pop("n") == 10 ** 5000)
        self.assertEqual(model, {"x": datetime.date(2024, 2, 28), "old": self.module.Date(-44, 3, 15),
                                 "p": self.module.Period(0, 1, -1), "b": True})

    def test_options_and_conflicts(self):
        result = self.module.solve(["x.day > 1", "x < x"], {"x": "date"}, explain=True, timeout=60)
        self.assertEqual((result.status, result.model, result.conflict), ("unsat", {}, ["x < x"]))
        near = self.module.solve([], ["x: date"], near=datetime.date(1950, 6, 1), solver="cvc5")
        self.assertIn(near.model["x"].year, (1949, 1950, 1951))

    def test_the_rule_for_undefined_terms(self):
        bug = ["Date(x.year + 1, x.month, x.day) != x + Period(1, 0, 0)", "x.year == 2024"]
        with self.assertWarnsRegex(UserWarning, "Date.2025, 2, 29."):
            self.assertIn("--undefined=arbitrary", self.module.solve(bug, ["x: date"]).warnings[0])
        self.assertEqual(self.module.solve(bug, ["x: date"], undefined="arbitrary", search="exact").model,
                         {"x": datetime.date(2024, 2, 29)})

    def test_errors_are_exceptions(self):
        with self.assertRaisesRegex(self.module.DateSatError, "constraint 2, column 1: 'y' is not declared"):
            self.module.solve(["True", "y > 1"])
        with self.assertRaisesRegex(self.module.DateSatError, "unknown encoding"):
            self.module.solve([], encoding="fast")
        with self.assertRaises(TypeError):
            self.module.solve("x > 1")
        with self.assertWarnsRegex(UserWarning, "taken to be an int"):
            self.module.solve(["Date(k, 1, 1).year == 2000"])
