// Which files are ours, where the name does not say.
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

export function languageByContent(document: vscode.TextDocument): string | undefined {
  const { languageId, fileName } = document;
  if (!["plaintext", "bibtex", "objective-cpp"].includes(languageId)) return undefined;
  const head = document.getText(new vscode.Range(0, 0, 500, 0));
  if (fileName.endsWith(".mm")) {
    const hasRequests = /^\.(\\"|\[|[A-Z][A-Z12]?(\s|$))/m.test(head);
    return hasRequests && !/^\s*(#import|#include|@interface|@implementation)\b/m.test(head)
      ? "refer-troff"
      : undefined;
  }
  if (isDatabase(head)) return "refer";
  return languageId === "plaintext" && /^\.(R1|\[)\s*$/m.test(head) ? "refer-troff" : undefined;
}
