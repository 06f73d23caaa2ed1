// New Paper, which is `refer-ls init`.
import * as path from "node:path";
import * as vscode from "vscode";
import { run } from "./programs";
import type { Server } from "./server";

const MACRO_PACKAGES: vscode.QuickPickItem[] = [
  { label: "ms", description: "Papers and reports; the usual choice" },
  { label: "me", description: "Berkeley's macros for papers and theses" },
  { label: "mm", description: "Memoranda and letters" },
  { label: "mom", description: "Long names, and fine control of the page" },
];

async function browse(): Promise<vscode.Uri | undefined> {
  const options = { title: "Folder for the New Paper", canSelectFiles: false, canSelectFolders: true };
  return (await vscode.window.showOpenDialog(options))?.[0];
}

async function chooseFolder(): Promise<vscode.Uri | undefined> {
  const folders = vscode.workspace.workspaceFolders ?? [];
  if (folders.length === 0) return browse();
  if (folders.length === 1) return folders[0]?.uri;
  return (await vscode.window.showWorkspaceFolderPick())?.uri;
}

export async function newPaper(server: Server, extensionFolder: string): Promise<void> {
  const program = (await server.available())?.program;
  if (!program) return;
  const options = { title: "New Paper", placeHolder: "The macro package" };
  const macros = (await vscode.window.showQuickPick(MACRO_PACKAGES, options))?.label;
  if (!macros) return;
  let folder = await chooseFolder();
  while (folder) {
    const args = [...program.args, "init", "--macros", macros, folder.fsPath];
    const { status, messages } = await run({ command: program.command, args }, { cwd: extensionFolder });
    if (status === 0) {
      await vscode.window.showTextDocument(vscode.Uri.file(path.join(folder.fsPath, `paper.${macros}`)));
      return;
    }
    const choice = await vscode.window.showErrorMessage(messages.trim(), "Choose Another Folder");
    folder = choice ? await browse() : undefined;
  }
}
