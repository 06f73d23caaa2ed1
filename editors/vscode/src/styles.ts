// Change Citation Style: a list to search, with a sample of each style.
import * as vscode from "vscode";
import type { WorkspaceEdit } from "vscode-languageclient/node";
import type { Server } from "./server";

interface Style {
  name: string;
  title: string;
}

interface Sample {
  citation: string;
  entry: string;
}

type Choice = vscode.QuickPickItem & { name: string };

const choiceOf = (style: Style, sample?: Sample): Choice => ({
  label: style.title,
  description: sample ? `${style.name} · ${sample.citation}` : style.name,
  // A line is kept for the sample, so that nothing moves when it comes.
  detail: sample ? sample.entry || sample.citation : "…",
  alwaysShow: true,
  name: style.name,
});

async function ask<T>(server: Server, method: string, params: object): Promise<T | undefined> {
  return (await (await server.running())?.client.sendRequest<T | null>(method, params)) ?? undefined;
}

function pickStyle(server: Server): Promise<Choice | undefined> {
  const list = vscode.window.createQuickPick<Choice>();
  list.title = "Change Citation Style";
  list.placeholder = "Words of a style, journal or publisher";
  const samples = new Map<string, Sample | undefined>();
  let isOpen = true;

  function show(styles: Style[]): void {
    const active = list.activeItems[0]?.name;
    list.items = styles.map((style) => choiceOf(style, samples.get(style.name)));
    const same = list.items.filter((each) => each.name === active);
    if (same.length > 0) list.activeItems = same;
  }

  async function search(text: string): Promise<void> {
    const isCurrent = () => isOpen && text === list.value;
    const styles = (await ask<Style[]>(server, "refer-ls/styles", { query: text })) ?? [];
    if (!isCurrent()) return;
    list.items = styles.map((style) => choiceOf(style, samples.get(style.name)));
    for (const { name } of styles) {
      if (samples.has(name)) continue;
      samples.set(name, await ask<Sample>(server, "refer-ls/styleSample", { query: name }));
      if (!isCurrent()) return;
      show(styles);
    }
  }

  return new Promise<Choice | undefined>((resolve, reject) => {
    list.onDidChangeValue((text) => void search(text).catch(reject));
    list.onDidAccept(() => resolve(list.selectedItems[0] ?? list.activeItems[0]));
    list.onDidHide(() => resolve(undefined));
    search("").catch(reject);
    list.show();
  }).finally(() => {
    isOpen = false;
    list.dispose();
  });
}

export async function changeStyle(server: Server, editor: vscode.TextEditor): Promise<void> {
  const picked = await pickStyle(server).catch((error: Error) => {
    if (!error.message.includes("refer-ls[styles]")) throw error;
    throw new Error(
      "Citation styles need pandoc, which this extension cannot carry. " +
        "Run pip install 'refer-ls[styles]', and set refer-ls.server.path to that refer-ls.",
    );
  });
  const client = (await server.running())?.client;
  if (!picked || !client) return;
  const textDocument = { uri: client.code2ProtocolConverter.asUri(editor.document.uri) };
  const params = { textDocument, query: picked.name };
  const answer = await ask<WorkspaceEdit>(server, "refer-ls/chooseStyle", params);
  if (!answer) return;
  const edit = await client.protocol2CodeConverter.asWorkspaceEdit(answer);
  if (!(await vscode.workspace.applyEdit(edit))) return;
  // A build reads refer.toml from disk.
  for (const [uri] of edit.entries()) await (await vscode.workspace.openTextDocument(uri)).save();
}
