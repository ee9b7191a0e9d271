// Types into one file through the language server, as an editor does.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-languageserver/node";

const EDITS = 1000;

/** The first edits are not counted, since the code is still being compiled and that takes memory too. */
const WARM_UP = 200;

/** Asked over a channel of its own, the server collects its garbage and says what is left. */
const PROBE = `process.on("message", async () => {
  for (let turn = 0; turn < 3; turn++) await new Promise((done) => setTimeout(done, 50, gc()));
  process.send({ ...process.memoryUsage(), cpu: process.cpuUsage() });
});`;

/**
 * Gives the seconds from each edit to the first diagnostics of that version, which are bashlint's own, and
 * the server's usage before and after them. `between` runs after every 20th, while the server is idle.
 */
export async function typeInto(path, { cli, cwd, flags, scratch, between }) {
  const probe = join(scratch, "editor-probe.cjs");
  writeFileSync(probe, PROBE);
  const server = spawn("node", ["--expose-gc", "-r", probe, cli, "--lsp", ...flags], {
    cwd,
    stdio: ["pipe", "pipe", "inherit", "ipc"],
  });
  const connection = createMessageConnection(server.stdout, server.stdin);
  let waiting;
  connection.onNotification("textDocument/publishDiagnostics", ({ version, diagnostics }) => {
    if (version === waiting.version) waiting.resolve(diagnostics);
  });
  connection.onNotification("window/showMessage", ({ message }) => waiting.reject(new Error(message)));
  connection.onClose(() => waiting.reject(new Error("the server has ended")));
  connection.listen();
  const diagnosticsAfter = (version, method, params) =>
    new Promise((resolve, reject) => {
      waiting = { version, resolve, reject };
      connection.sendNotification(method, params).catch(reject);
    });
  const usage = async () => (server.send("usage"), (await once(server, "message"))[0]);

  const uri = pathToFileURL(join(cwd, path)).href;
  const text = `${readFileSync(join(cwd, path), "utf8").trimEnd()}\n`;
  const line = text.split("\n").length - 1;
  // Each version defines a new name, and every other one has a finding, so that no stale answer can pass.
  async function edit(version) {
    const traces = version % 2 === 0;
    const range = { start: { line, character: 0 }, end: { line: line + 1, character: 0 } };
    const contentChanges = [{ range, text: `bench_edit_${version}() { ${traces ? "set -x" : ":"}; }\n` }];
    const start = performance.now();
    const diagnostics = await diagnosticsAfter(version, "textDocument/didChange", {
      textDocument: { uri, version },
      contentChanges,
    });
    const time = (performance.now() - start) / 1000;
    if (diagnostics.some(({ code, range }) => code === "no-xtrace" && range.start.line === line) !== traces)
      throw new Error(`the diagnostics of ${path} do not show the edit; is no-xtrace off?`);
    return time;
  }

  try {
    const rootUri = pathToFileURL(cwd).href;
    const initializationOptions = { trusted: true };
    await connection.sendRequest("initialize", {
      processId: process.pid,
      rootUri,
      capabilities: {},
      initializationOptions,
    });
    await connection.sendNotification("initialized", {});
    await diagnosticsAfter(0, "textDocument/didOpen", {
      textDocument: { uri, languageId: "sh", version: 0, text },
    });
    for (let version = 1; version <= WARM_UP; version++) await edit(version);
    const before = await usage();
    const times = [];
    for (let count = 1; count <= EDITS; count++) {
      times.push(await edit(WARM_UP + count));
      if (count % 20 === 0) between();
    }
    return { times, before, after: await usage() };
  } finally {
    server.kill();
  }
}
