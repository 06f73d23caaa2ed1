// Typeset to PDF, which the server does.
import * as vscode from "vscode";
import type { Server } from "./server";

/** `output` is a URI. If there is a `failure`, that file is as it was. */
export interface Built {
  output: string | null;
  failure: string | null;
  problems: string[];
}

export async function prepare(document: vscode.TextDocument): Promise<void> {
  if (!vscode.workspace.isTrusted) throw new Error("Only a trusted workspace can be typeset.");
  if (document.isUntitled) throw new Error("Save the document first.");
  await vscode.workspace.saveAll();
}

export async function build(
  server: Server,
  document: vscode.Uri,
  cancellation: vscode.CancellationToken,
): Promise<Built> {
  const client = (await server.running())?.client;
  if (!client) throw new Error("The refer-ls server is not running.");
  const params = { command: "refer-ls.build", arguments: [client.code2ProtocolConverter.asUri(document)] };
  const built = await client.sendRequest<Built>("workspace/executeCommand", params, cancellation);
  for (const problem of built.problems) server.log.warn(problem);
  return built;
}

async function announce(server: Server, pdf: vscode.Uri, hasMessages: boolean): Promise<void> {
  const wrote = `Wrote ${vscode.workspace.asRelativePath(pdf)}`;
  const choice = await (hasMessages
    ? vscode.window.showWarningMessage(`${wrote}, with warnings.`, "Open", "Show Warnings")
    : vscode.window.showInformationMessage(`${wrote}.`, "Open"));
  if (choice === "Open") await vscode.env.openExternal(pdf);
  else if (choice) server.log.show();
}

export async function typeset(server: Server, editor: vscode.TextEditor): Promise<void> {
  await prepare(editor.document);
  const options = { location: vscode.ProgressLocation.Notification, title: "Typesetting", cancellable: true };
  await vscode.window.withProgress(options, async (_, cancellation) => {
    try {
      const { output, failure, problems } = await build(server, editor.document.uri, cancellation);
      if (failure || !output) throw new Error(`Not typeset: ${failure}`);
      void announce(server, vscode.Uri.parse(output), problems.length > 0);
    } catch (error) {
      if (!cancellation.isCancellationRequested) throw error;
    }
  });
}
