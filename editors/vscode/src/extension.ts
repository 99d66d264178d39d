// Starts `presume lsp`, and shows the verdict of the current file in the status bar.

import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

const LANGUAGES = ["tlsf", "spectra", "slugs"];

/** What the server says of one file. */
interface Status {
  uri: string;
  verdict: "realizable" | "unrealizable" | "unreadable" | null;
  busy: boolean;
}

const statuses = new Map<string, Status>();
let client: LanguageClient | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const item = vscode.window.createStatusBarItem(vscode.StatusBarAlignment.Left);
  item.command = "workbench.actions.view.problems";
  const output = vscode.window.createOutputChannel("presume");

  // One restart waits for the other, so that two servers never run at once.
  let restarts = Promise.resolve();
  const restart = () => (restarts = restarts.then(deactivate).then(() => start(item, output)));

  context.subscriptions.push(
    item,
    output,
    vscode.commands.registerCommand("presume.restart", restart),
    vscode.window.onDidChangeActiveTextEditor(() => {
      show(item);
    }),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => statuses.delete(uri.toString())),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("presume")) {
        await restart();
      }
    }),
  );
  await restart();
}

export async function deactivate(): Promise<void> {
  const running = client;
  client = undefined;
  statuses.clear();
  // A server that has crashed or never started cannot be stopped, and need not be.
  await running?.dispose().catch(() => undefined);
}

async function start(item: vscode.StatusBarItem, output: vscode.OutputChannel): Promise<void> {
  const settings = vscode.workspace.getConfiguration("presume");
  const command = settings.get("path", "presume");
  client = new LanguageClient(
    "presume",
    { command, args: ["lsp"] },
    {
      documentSelector: LANGUAGES.flatMap((language) =>
        ["file", "untitled"].map((scheme) => ({ language, scheme })),
      ),
      initializationOptions: settings,
      outputChannel: output,
    },
  );
  client.onNotification("$/presume/status", (status: Status) => {
    statuses.set(status.uri, status);
    show(item);
  });
  show(item);
  try {
    await client.start();
  } catch {
    void vscode.window.showErrorMessage(
      `"${command} lsp" did not start. Install presume, or set presume.path to the program.`,
    );
  }
}

function show(item: vscode.StatusBarItem): void {
  const document = vscode.window.activeTextEditor?.document;
  const status = document && statuses.get(document.uri.toString());
  if (!status) {
    item.hide();
    return;
  }
  const icon = status.busy ? "sync~spin" : status.verdict === "realizable" ? "check" : "warning";
  item.text = `$(${icon}) presume: ${status.verdict ?? (status.busy ? "solving" : "no verdict")}`;
  item.show();
}
