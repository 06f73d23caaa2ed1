// The status item, and the list of a document's databases that it opens.
import * as path from "node:path";
import * as vscode from "vscode";
import { DOCUMENTS } from "./languages";
import type { Database, Server } from "./server";

const counted = (count: number, noun: string) =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
const state = (database: Database) => database.error ?? counted(database.records, "record");

/** A file that is named twice is searched once. */
async function databasesOf(server: Server, document: vscode.TextDocument): Promise<Database[] | undefined> {
  const databases = (await server.project(document))?.databases;
  return databases?.filter((each, at) => databases.findIndex((other) => other.path === each.path) === at);
}

function summary(databases: Database[]): string {
  if (databases.length === 0) return "$(book) No database";
  const icon = databases.some((each) => each.error) ? "$(warning)" : "$(book)";
  const names = databases.map((each) => path.basename(each.path));
  const records = databases.reduce((sum, each) => sum + each.records, 0);
  const which = names.length > 2 ? counted(names.length, "database") : names.join(", ");
  return `${icon} ${which}: ${counted(records, "record")}`;
}

export function statusItem(server: Server): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("databases", vscode.StatusBarAlignment.Right, 101);
  item.name = "Refer Databases";
  item.command = "refer-ls.showDatabases";
  let timer: NodeJS.Timeout | undefined;

  async function update(): Promise<void> {
    const document = vscode.window.activeTextEditor?.document;
    const isOurs = document && DOCUMENTS.includes(document.languageId);
    // A request fails while the server restarts, and its first diagnostics bring another.
    const databases = isOurs ? await databasesOf(server, document).catch(() => undefined) : undefined;
    if (document !== vscode.window.activeTextEditor?.document) return;
    if (!databases) return item.hide();
    item.text = summary(databases);
    item.tooltip = databases.map((each) => `${each.path}: ${state(each)} (${each.origin})`).join("\n");
    item.show();
  }

  function soon(): void {
    clearTimeout(timer);
    timer = setTimeout(() => void update(), 300);
  }

  soon();
  return vscode.Disposable.from(
    item,
    { dispose: () => clearTimeout(timer) },
    vscode.window.onDidChangeActiveTextEditor(soon),
    vscode.window.onDidChangeWindowState(soon),
    vscode.workspace.onDidOpenTextDocument(soon),
    vscode.workspace.onDidChangeConfiguration(soon),
    vscode.languages.onDidChangeDiagnostics(soon),
  );
}

export async function showDatabases(server: Server, editor: vscode.TextEditor): Promise<void> {
  const databases = await databasesOf(server, editor.document);
  if (!databases?.length) {
    throw new Error(
      "This document has no database. Name one in a .R1 block, in refer.toml or in refer-ls.databases.",
    );
  }
  const picked = await vscode.window.showQuickPick(
    databases.map((each) => ({
      label: vscode.workspace.asRelativePath(each.path),
      description: state(each),
      detail: each.origin,
      path: each.path,
    })),
    { title: "Databases in Use", placeHolder: "Pick one to open it" },
  );
  if (picked) await vscode.window.showTextDocument(vscode.Uri.file(picked.path));
}
