// Insert Citation, and the list of citations behind a record's code lens.
import * as path from "node:path";
import * as vscode from "vscode";
import type { Location, Position } from "vscode-languageclient/node";
import type { Found, Server } from "./server";

type Choice = vscode.QuickPickItem & { found?: Found };

const ADD_RECORD: Choice = { label: "$(add) Add a record", description: "No record was found", alwaysShow: true };

// The server has matched the words, in any order and without accents, so the list must not filter.
const choiceOf = (found: Found): Choice => ({
  label: found.who || found.title,
  description: found.unique ? found.location : `${found.location} (no query can single this record out)`,
  detail: found.reference,
  alwaysShow: true,
  found,
});

function pickReference(server: Server, editor: vscode.TextEditor): Promise<Choice | undefined> {
  const list = vscode.window.createQuickPick<Choice>();
  list.title = "Insert Citation";
  list.placeholder = "Words of the author, title, year or key";
  return new Promise<Choice | undefined>((resolve, reject) => {
    // Enter may come before the answer to the last key, and must not pick from an older list.
    let isAccepted = false;
    const search = (text: string) => {
      list.busy = true;
      isAccepted = false;
      server.search(editor.document, text, editor.selection.active).then((found) => {
        if (text !== list.value) return;
        list.items = found.length > 0 ? found.map(choiceOf) : [ADD_RECORD];
        list.busy = false;
        if (isAccepted && found.length > 0) resolve(list.items[0]);
      }, reject);
    };
    list.onDidChangeValue(search);
    list.onDidAccept(() => {
      isAccepted = true;
      if (list.busy) return;
      // VS Code reports the selection of a list that it has only just been given a moment late.
      const selected = list.items.find((each) => each === list.selectedItems[0]);
      resolve(selected ?? list.items[0]);
    });
    list.onDidHide(() => resolve(undefined));
    search("");
    list.show();
  }).finally(() => list.dispose());
}

/** Opens the document's first database, which is made if need be, with room for a record at its end. */
async function addRecord(server: Server, document: vscode.TextDocument): Promise<void> {
  if (document.isUntitled) throw new Error("Save the document first, so that its database has a folder.");
  const project = await server.project(document);
  if (!project) throw new Error("This file is not a troff document that refer-ls can read.");
  const uri = vscode.Uri.file(project.databases[0]?.path ?? path.join(project.folder, "references.ref"));
  const creation = new vscode.WorkspaceEdit();
  creation.createFile(uri, { ignoreIfExists: true });
  if (!(await vscode.workspace.applyEdit(creation))) throw new Error(`Cannot create ${uri.fsPath}.`);
  const editor = await vscode.window.showTextDocument(uri);
  const text = editor.document.getText();
  const lineEnds = /\s*$/.exec(text.slice(-100))?.[0].match(/\n/g)?.length ?? 0;
  const gap = text.trim() ? "\n".repeat(Math.max(0, 2 - lineEnds)) : "";
  await editor.insertSnippet(new vscode.SnippetString(`${gap}$0`), editor.document.positionAt(text.length));
  void vscode.window.showInformationMessage(
    "Paste a BibTeX or RIS entry or a DOI here, and take its Quick Fix. Or type book or article for a template.",
  );
}

export async function insertCitation(server: Server, editor: vscode.TextEditor): Promise<void> {
  const { document } = editor;
  const { version } = document;
  const picked = await pickReference(server, editor);
  if (!picked) return;
  if (!picked.found) return addRecord(server, document);
  if (!picked.found.insertion) throw new Error("The installed refer-ls is older than this extension.");
  if (document.version !== version) throw new Error("Nothing was cited, as the text has changed.");
  const { firstLine, lastLine, lead, rest } = picked.found.insertion;
  const range = document.lineAt(firstLine).range.union(document.lineAt(lastLine).range);
  // As a snippet the text and the cursor change in one step, so a key typed at once lands after it.
  const snippet = new vscode.SnippetString().appendText(lead).appendTabstop(0).appendText(rest);
  await editor.insertSnippet(snippet, range);
}

export async function showCitations(
  server: Server,
  uri: string,
  at: Position,
  places: Location[],
): Promise<void> {
  const convert = (await server.running())?.client.protocol2CodeConverter;
  if (!convert) return;
  const locations = places.map((place) => convert.asLocation(place));
  await vscode.commands.executeCommand(
    "editor.action.showReferences",
    convert.asUri(uri),
    convert.asPosition(at),
    locations,
  );
}
