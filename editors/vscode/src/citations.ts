// Insert Citation, and the list of citations behind a record's code lens.
import * as vscode from "vscode";
import type { Location, Position } from "vscode-languageclient/node";
import type { Found, Server } from "./server";

type Choice = vscode.QuickPickItem & { query: string };

// The server has matched the words, in any order and without accents, so the list must not filter.
const choiceOf = (found: Found): Choice => ({
  label: found.who || found.title,
  description: found.unique ? found.location : `${found.location} (no query can single this record out)`,
  detail: found.reference,
  alwaysShow: true,
  query: found.query,
});

function pickReference(server: Server, document: vscode.TextDocument): Promise<Choice | undefined> {
  const list = vscode.window.createQuickPick<Choice>();
  list.title = "Insert Citation";
  list.placeholder = "Words of the author, title, year or key";
  return new Promise<Choice | undefined>((resolve, reject) => {
    const search = (text: string) => {
      list.busy = true;
      server.search(document, text).then((found) => {
        if (text !== list.value) return;
        list.items = found.map(choiceOf);
        list.busy = false;
      }, reject);
    };
    list.onDidChangeValue(search);
    list.onDidAccept(() => resolve(list.selectedItems[0]));
    list.onDidHide(() => resolve(undefined));
    search("");
    list.show();
  }).finally(() => list.dispose());
}

function isInCitation(document: vscode.TextDocument, at: vscode.Position): boolean {
  const above = document.getText(new vscode.Range(0, 0, at.line, 0));
  return above.match(/^\.[[\]]/gm)?.at(-1) === ".[";
}

function citing(document: vscode.TextDocument, at: vscode.Position, query: string): vscode.TextEdit {
  const line = document.lineAt(at);
  if (isInCitation(document, at)) {
    return line.text.startsWith(".]")
      ? vscode.TextEdit.insert(line.range.start, `${query}\n`)
      : vscode.TextEdit.insert(line.range.end, /\S$/.test(line.text) ? ` ${query}` : query);
  }
  // A request stays whole. So does punctuation, since a line that began with a period would be a request.
  const isRequest = /^[.']/.test(line.text) && at.character > 0;
  const attached = at.character ? (/^\S*/.exec(line.text.slice(at.character))?.[0] ?? "") : "";
  const split = isRequest ? line.text.length : at.character + attached.length;
  const before = line.text.slice(0, split).trimEnd();
  const after = split ? line.text.slice(split).trimStart().replace(/^[.']/, "\\&$&") : line.text;
  return vscode.TextEdit.replace(line.range, [before, ".[", query, ".]", after].filter(Boolean).join("\n"));
}

export async function insertCitation(server: Server, editor: vscode.TextEditor): Promise<void> {
  const picked = await pickReference(server, editor.document);
  if (!picked) return;
  const edit = citing(editor.document, editor.selection.active, picked.query);
  await editor.edit((builder) => builder.replace(edit.range, edit.newText));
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
