// The wiring. The server starts only once a document or database is open.
import * as vscode from "vscode";
import { insertCitation, showCitations } from "./citations";
import { showDatabases, statusItem } from "./databases";
import { LANGUAGES, LanguageDetector } from "./languages";
import { learn } from "./learn";
import { newPaper } from "./newPaper";
import { Previews } from "./preview";
import { Server } from "./server";
import { changeStyle } from "./styles";
import { typeset } from "./typeset";

let current: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("refer-ls", { log: true });
  const server = (current = new Server(context.extensionPath, log));
  const detector = new LanguageDetector();
  const previews = new Previews(context.extensionUri);

  function opened(document: vscode.TextDocument): void {
    const isChanging = detector.examine(document);
    if (!isChanging && LANGUAGES.includes(document.languageId)) void server.running();
  }

  function forget(event: vscode.TabChangeEvent): void {
    for (const { input } of event.closed) {
      if (input instanceof vscode.TabInputText) detector.forget(input.uri);
    }
  }

  const inEditor = (name: string, action: (server: Server, editor: vscode.TextEditor) => Promise<unknown>) =>
    vscode.commands.registerCommand(name, async () => {
      const editor = vscode.window.activeTextEditor;
      if (editor && (await server.available()))
        await action(server, editor).catch(
          (error: Error) => void vscode.window.showErrorMessage(error.message),
        );
    });

  context.subscriptions.push(
    log,
    statusItem(server),
    inEditor("refer-ls.insertCitation", insertCitation),
    inEditor("refer-ls.changeStyle", changeStyle),
    inEditor("refer-ls.showDatabases", showDatabases),
    inEditor("refer-ls.learn", learn.bind(undefined, context.workspaceState)),
    inEditor("refer-ls.typeset", typeset),
    inEditor("refer-ls.preview", previews.show.bind(previews)),
    inEditor("refer-ls.previewHeading", previews.showHeading.bind(previews)),
    vscode.commands.registerCommand("refer-ls.newPaper", () => newPaper(server, context.extensionPath)),
    vscode.commands.registerCommand("refer-ls.restart", () => server.restart()),
    vscode.commands.registerCommand("refer-ls.showCitations", showCitations.bind(undefined, server)),
    vscode.workspace.onDidOpenTextDocument(opened),
    vscode.workspace.onDidSaveTextDocument(opened),
    vscode.workspace.onDidSaveTextDocument((document) => previews.saved(document)),
    vscode.workspace.onDidChangeTextDocument((change) => detector.edited(change.document)),
    vscode.window.tabGroups.onDidChangeTabs(forget),
    vscode.workspace.onDidGrantWorkspaceTrust(() => server.restartIfWanted()),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("refer-ls.server")) await server.restartIfWanted();
    }),
  );
  vscode.workspace.textDocuments.forEach(opened);
}

export async function deactivate(): Promise<void> {
  await current?.stop();
}
