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
    // Enter may come before the answer to the last key, and must not pick from an older list.
    let isAccepted = false;
    const search = (text: string) => {
      list.busy = true;
      isAccepted = false;
      server.search(document, text).then((found) => {
        if (text !== list.value) return;
        list.items = found.map(choiceOf);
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

/** `lead` ends with the citation, and so is where the cursor goes. */
interface Insertion {
  range: vscode.Range;
  lead: string;
  rest: string;
}

const citationOf = (query: string) => `.[\n${query}\n.]`;

function insertionAt(position: vscode.Position, lead: string, rest = ""): Insertion {
  return { range: new vscode.Range(position, position), lead, rest };
}

/** The numbers of the first and last line of the citation at the cursor. An unclosed one has no last. */
function citationAround(lines: string[], at: vscode.Position): { first: number; last?: number } | undefined {
  const isOnOpening = lines[at.line]?.startsWith(".[") && at.character > 0;
  const brackets = [...lines.keys()].filter((number) => /^\.[[\]]/.test(lines[number] ?? ""));
  const first = isOnOpening ? at.line : brackets.filter((number) => number < at.line).at(-1);
  if (first === undefined || !lines[first]?.startsWith(".[")) return undefined;
  const next = brackets.find((number) => number > first);
  return next !== undefined && lines[next]?.startsWith(".]") ? { first, last: next } : { first };
}

function inProse(line: vscode.TextLine, column: number, query: string): Insertion {
  if (column === 0) return insertionAt(line.range.start, citationOf(query), line.text ? "\n" : "");
  // A request stays whole. So does punctuation, since a line that began with a period would be a request.
  const attached = /^\S*/.exec(line.text.slice(column))?.[0] ?? "";
  const split = /^[.']/.test(line.text) ? line.text.length : column + attached.length;
  const before = line.text.slice(0, split).trimEnd();
  const after = line.text.slice(split).trimStart().replace(/^[.']/, "\\&$&");
  return {
    range: line.range,
    lead: before ? `${before}\n${citationOf(query)}` : citationOf(query),
    rest: after ? `\n${after}` : "",
  };
}

/** A citation finds one record, so one that has its keywords is followed by another, not added to. */
function citing(document: vscode.TextDocument, at: vscode.Position, query: string): Insertion {
  const lines = document.getText().split(/\r?\n/);
  const around = citationAround(lines, at);
  if (!around) return inProse(document.lineAt(at), at.character, query);
  const { first, last } = around;
  const end = document.lineAt(last ?? at.line).range.end;
  const isEmpty = lines.slice(first + 1, last ?? at.line + 1).every((line) => !line.trim());
  if (isEmpty) {
    const closing = last === undefined ? ".]" : lines[last];
    const range = new vscode.Range(document.lineAt(first).range.end, end);
    return { range, lead: `\n${query}\n${closing}`, rest: "" };
  }
  if (last !== undefined) return insertionAt(end, `\n${citationOf(query)}`);
  return insertionAt(end, /\S$/.test(lines[at.line] ?? "") ? ` ${query}` : query);
}

export async function insertCitation(server: Server, editor: vscode.TextEditor): Promise<void> {
  const picked = await pickReference(server, editor.document);
  if (!picked) return;
  const { range, lead, rest } = citing(editor.document, editor.selection.active, picked.query);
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
