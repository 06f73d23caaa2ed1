// Keeps Tab from accepting a suggestion that the writer did not mean.
import * as vscode from "vscode";
import type { Middleware } from "vscode-languageclient/node";

// While the server is asked again, VS Code goes on showing the list for fewer letters. Tab would then
// replace what was typed with the wrong record, so package.json has it do nothing under this context key.
const IS_OUTDATED = "refer-ls.suggestionsOutdated";

let unanswered = 0;

function count(change: number): void {
  unanswered += change;
  void vscode.commands.executeCommand("setContext", IS_OUTDATED, unanswered > 0);
}

/**
 * In a record's template Tab goes to the next field, so no list may open there unasked. A setting sees
 * to that for letters, but not for trigger characters. Elsewhere the next letter opens the list.
 */
function isSpaceInValue(
  document: vscode.TextDocument,
  position: vscode.Position,
  context: vscode.CompletionContext,
): boolean {
  return document.languageId === "refer" && context.triggerCharacter === " " && position.character > "%A ".length;
}

export const suggestionMiddleware: Middleware = {
  async provideCompletionItem(document, position, context, token, next) {
    if (isSpaceInValue(document, position, context)) return [];
    count(+1);
    try {
      return await next(document, position, context, token);
    } finally {
      count(-1);
    }
  },
};
