// The PDF beside the text. The server builds it, and the page in preview/ shows it.
import { randomUUID } from "node:crypto";
import * as path from "node:path";
import * as vscode from "vscode";
import type { Heading, ToExtension, ToViewer } from "../preview/messages";
import { LANGUAGES } from "./languages";
import type { Server } from "./server";
import { build, prepare } from "./typeset";

function page(webview: vscode.Webview, folder: vscode.Uri): string {
  const file = (name: string) => webview.asWebviewUri(vscode.Uri.joinPath(folder, name)).toString();
  const [own, nonce] = [webview.cspSource, randomUUID()];
  const policy = [
    "default-src 'none'",
    `script-src 'nonce-${nonce}' blob:`,
    "worker-src blob:",
    `style-src ${own} 'unsafe-inline'`,
    `connect-src ${own}`,
    "img-src data: blob:",
    "font-src data:",
  ];
  return `<!DOCTYPE html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
  <link rel="stylesheet" href="${file("viewer.css")}">
</head>
<body data-worker="${file("pdf.worker.min.mjs")}" data-fonts="${file("standard_fonts")}/">
  <nav>
    <button id="smaller" title="Zoom out" aria-label="Zoom out">−</button>
    <span id="zoom"></span>
    <button id="larger" title="Zoom in" aria-label="Zoom in">+</button>
    <button id="fit">Fit width</button>
    <span id="status" role="status"></span>
    <span id="page"></span>
  </nav>
  <main><div id="pages" tabindex="0"><div class="pdfViewer"></div></div></main>
  <script type="module" nonce="${nonce}" src="${file("viewer.js")}"></script>
</body>
</html>`;
}

/** The symbols around a position, innermost first. Only the viewer can tell which are on a page. */
async function headingsAt(document: vscode.TextDocument, position: vscode.Position): Promise<Heading[]> {
  const flattened = (symbols: vscode.DocumentSymbol[] = []): vscode.DocumentSymbol[] =>
    symbols.flatMap((each) => [each, ...flattened(each.children)]);
  const all = flattened(
    await vscode.commands.executeCommand("vscode.executeDocumentSymbolProvider", document.uri),
  );
  return all
    .map((symbol, at) => ({
      symbol,
      title: symbol.name,
      earlier: all.slice(0, at).filter((each) => each.name === symbol.name).length,
    }))
    .filter(({ symbol }) => symbol.range.start.line <= position.line && position.line <= symbol.range.end.line)
    .map(({ title, earlier }) => ({ title, earlier }))
    .reverse();
}

class Preview {
  private building?: vscode.CancellationTokenSource;
  private isClosed = false;
  private readonly ready: Promise<void>;

  constructor(
    private readonly server: Server,
    readonly panel: vscode.WebviewPanel,
    readonly document: vscode.Uri,
  ) {
    this.ready = new Promise((resolve) =>
      panel.webview.onDidReceiveMessage((message: ToExtension) => {
        if (message === "ready") resolve();
        else void vscode.commands.executeCommand("workbench.actions.view.problems");
      }),
    );
    panel.onDidDispose(() => {
      this.isClosed = true;
      this.building?.cancel();
    });
  }

  async send(message: ToViewer): Promise<void> {
    await this.ready;
    if (!this.isClosed) await this.panel.webview.postMessage(message);
  }

  /** After a failure the last good PDF stays, or is shown if there is one from before. */
  async refresh(isFirst = false): Promise<void> {
    this.building?.cancel();
    const { token } = (this.building = new vscode.CancellationTokenSource());
    void this.send({ kind: "status", text: "Typesetting…" });
    try {
      const { output, failure, problems } = await build(this.server, this.document, token);
      if (output && (isFirst || !failure)) await this.show(vscode.Uri.parse(output), Boolean(failure));
      if (token.isCancellationRequested) return;
      const count = problems.length === 1 ? "1 problem" : `${problems.length} problems`;
      const text = failure ? `Not updated: ${failure}` : problems.length > 0 ? count : "";
      await this.send({ kind: "status", text, isFailure: Boolean(failure) });
    } catch (error) {
      if (token.isCancellationRequested) return;
      await this.send({ kind: "status", text: `Not updated: ${(error as Error).message}`, isFailure: true });
    }
  }

  private async show(pdf: vscode.Uri, mayBeMissing: boolean): Promise<void> {
    try {
      // A Buffer would reach the viewer as a list of numbers.
      await this.send({ kind: "pdf", data: new Uint8Array(await vscode.workspace.fs.readFile(pdf)) });
    } catch (error) {
      if (!mayBeMissing) throw error;
    }
  }
}

/** One for each book, by the path of its first file. */
export class Previews {
  private readonly open = new Map<string, Preview>();
  private readonly folder: vscode.Uri;

  constructor(extension: vscode.Uri) {
    this.folder = vscode.Uri.joinPath(extension, "preview");
  }

  async show(server: Server, editor: vscode.TextEditor): Promise<Preview> {
    await prepare(editor.document);
    const first = (await server.project(editor.document))?.documents[0];
    if (!first) throw new Error("This file is not a troff document that refer-ls can read.");
    const existing = this.open.get(first);
    if (existing) {
      existing.panel.reveal(undefined, true);
      return existing;
    }
    const panel = vscode.window.createWebviewPanel(
      "refer-ls.preview",
      `Preview ${path.basename(first)}`,
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, retainContextWhenHidden: true, localResourceRoots: [this.folder] },
    );
    const preview = new Preview(server, panel, editor.document.uri);
    panel.webview.html = page(panel.webview, this.folder);
    this.open.set(first, preview);
    panel.onDidDispose(() => this.open.delete(first));
    await preview.refresh(true);
    return preview;
  }

  async showHeading(server: Server, editor: vscode.TextEditor): Promise<void> {
    const headings = await headingsAt(editor.document, editor.selection.active);
    await (await this.show(server, editor)).send({ kind: "heading", headings });
  }

  /** A database, a macro file or a makefile may change the pages as well as a chapter does. */
  saved(document: vscode.TextDocument): void {
    for (const preview of this.open.values()) {
      const folder = vscode.workspace.getWorkspaceFolder(preview.document)?.uri.fsPath;
      const isNear = document.uri.fsPath.startsWith(folder ?? path.dirname(preview.document.fsPath));
      if (isNear || LANGUAGES.includes(document.languageId)) void preview.refresh();
    }
  }
}
