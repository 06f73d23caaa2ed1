// Which files are ours, where the name does not say.
import * as path from "node:path";
import * as vscode from "vscode";

/** `troff` belongs to other extensions. */
export const DOCUMENTS = ["refer-troff", "troff"];
export const LANGUAGES = [...DOCUMENTS, "refer"];

function isDatabase(head: string): boolean {
  const first = head.split("\n").find((line) => line.trim() && !line.startsWith("#")) ?? "";
  return (
    /^%[A-Z] /.test(first) &&
    /^%[ATQ] /m.test(head) &&
    /^%[^ATQ] /m.test(head) &&
    !/^\s*@\w+\s*[{(]/m.test(head)
  );
}

/** A line that only troff has, and what a program has and prose has not. */
const REQUEST = /^[.'](\\["#]|\[|([A-Z][A-Z0-9_]*|[a-z(][a-z])( |$))/m;
const CODE = /^[ \t]*(--|\/\/|\/\*|[#@][a-z])|[={}]|\(\)|\([ \t]*$/m;

/** The other owners of three of troff's extensions. `maxscript` is there only with an extension for it. */
const OTHER_LANGUAGES: Record<string, string> = {
  ".ms": "maxscript",
  ".me": "plaintext",
  ".mm": "objective-cpp",
};

/** An empty file counts, since troff's settings add nothing to what is typed and a program's do. */
function isTroff(name: string, head: string): boolean {
  return REQUEST.test(head) || !(/^(read|click).*\.me$/i.test(name) || CODE.test(head));
}

/** The language that a file should have, if that is not the one that it has. */
function languageByContent(document: vscode.TextDocument): string | undefined {
  const { languageId, fileName } = document;
  const other = OTHER_LANGUAGES[path.extname(fileName)];
  const head = () => document.getText(new vscode.Range(0, 0, 500, 0));
  if (other) {
    if (!["refer-troff", "plaintext", other].includes(languageId)) return undefined;
    if (isTroff(path.basename(fileName), head())) {
      return languageId === "refer-troff" ? undefined : "refer-troff";
    }
    return languageId === "refer-troff" ? other : undefined;
  }
  if (!["plaintext", "bibtex"].includes(languageId)) return undefined;
  if (isDatabase(head())) return "refer";
  return languageId === "plaintext" && /^\.(R1|\[)\s*$/m.test(head()) ? "refer-troff" : undefined;
}

/** Whether `files.associations` gives this file its language. */
function isAssociated(document: vscode.TextDocument): boolean {
  const associations = vscode.workspace.getConfiguration("files", document).get("associations", {});
  return Object.entries<string>(associations).some(
    ([pattern, language]) => vscode.languages.match({ language, pattern: `**/${pattern}` }, document) > 0,
  );
}

/** Sets each file's language by its content, until the user chooses one. */
export class LanguageDetector {
  /** For each open file, the language that it had or was given when it was last looked at. */
  private readonly known = new Map<string, string>();
  private readonly chosenByUser = new Set<string>();
  private readonly changing = new Set<string>();

  /** True if the file is about to get another language. VS Code then reports it as opened again. */
  examine(document: vscode.TextDocument): boolean {
    const key = document.uri.toString();
    if (this.changing.has(key)) return false;
    if ((this.known.get(key) ?? document.languageId) !== document.languageId) this.chosenByUser.add(key);
    this.known.set(key, document.languageId);
    const language = this.chosenByUser.has(key) ? undefined : languageByContent(document);
    if (!language || isAssociated(document)) return false;
    this.changing.add(key);
    void this.change(document, language).finally(() => this.changing.delete(key));
    return true;
  }

  /** A new `.mm` file has to be told apart before it is first saved. */
  edited(document: vscode.TextDocument): void {
    if (path.extname(document.fileName) in OTHER_LANGUAGES) this.examine(document);
  }

  forget(uri: vscode.Uri): void {
    this.known.delete(uri.toString());
    this.chosenByUser.delete(uri.toString());
  }

  private async change(document: vscode.TextDocument, wanted: string): Promise<void> {
    const isInstalled = wanted !== "maxscript" || (await vscode.languages.getLanguages()).includes(wanted);
    const language = isInstalled ? wanted : "plaintext";
    this.known.set(document.uri.toString(), language);
    await vscode.languages.setTextDocumentLanguage(document, language);
  }
}
