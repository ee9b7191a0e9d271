import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, isAbsolute, join, resolve } from "node:path";
import { commands, type ExtensionContext, type LogOutputChannel, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

let client: LanguageClient | undefined;
let starting = Promise.resolve();

export function activate({ subscriptions }: ExtensionContext): void {
  const output = window.createOutputChannel("bashlint", { log: true });
  const restart = (): Promise<void> =>
    (starting = starting.then(() => start(output)).catch((error: Error) => output.error(error)));
  subscriptions.push(
    output,
    commands.registerCommand("bashlint.restart", restart),
    workspace.onDidGrantWorkspaceTrust(restart),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("bashlint") && restart()),
  );
  void restart();
}

export async function deactivate(): Promise<void> {
  await client?.dispose().catch(() => undefined);
  client = undefined;
}

async function start(outputChannel: LogOutputChannel): Promise<void> {
  await deactivate();
  const settings = workspace.getConfiguration("bashlint");
  const name = settings.get("path", "");
  const folders = workspace.workspaceFolders?.map(({ uri }) => uri.fsPath) ?? [];
  // Nothing of an untrusted folder may run, and a version manager's shim heeds the working directory.
  const own = workspace.isTrusted ? folders : [];
  const cwd = own[0] ?? homedir();
  const command = placesOf(name, cwd, own).find((path) => existsSync(path));
  if (command === undefined) {
    const advice = workspace.isTrusted
      ? ""
      : " A project's own copy is used only once the workspace is trusted.";
    void window.showErrorMessage(
      `${name || "bashlint"} was not found. Install it, or set bashlint.path.${advice}`,
    );
    return;
  }
  outputChannel.info(`Starting ${command}`);
  client = new LanguageClient(
    "bashlint",
    { command, args: ["--lsp", ...settings.get<string[]>("args", [])], options: { cwd } },
    {
      documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: "shellscript" })),
      initializationOptions: { trusted: workspace.isTrusted },
      outputChannel,
    },
  );
  await client.start();
}

/** Where the command may be, best first. */
function placesOf(name: string, cwd: string, projects: string[]): string[] {
  if (name.includes("/")) return [resolve(cwd, name.replace(/^~(?=\/)/, homedir))];
  const onPath = (process.env.PATH ?? "").split(delimiter).filter(isAbsolute);
  const folders = [...projects.map((folder) => join(folder, "node_modules/.bin")), ...onPath];
  return folders.map((folder) => join(folder, name || "bashlint"));
}
