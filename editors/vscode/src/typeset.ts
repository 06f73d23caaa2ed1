// Typeset to PDF: soelim, our refer and the user's groff, one after another.
import { isUtf8 } from "node:buffer";
import * as fs from "node:fs/promises";
import * as path from "node:path";
import * as vscode from "vscode";
import { fromSetting, onPath, run, type Program, type Running } from "./programs";
import type { Database, Project, Server } from "./server";

const isDefault = (database: Database) => database.source.kind === "refer-variable";
const isFoundByRefer = (database: Database) =>
  ["database-command", "bibliography-command", "system-default"].includes(database.source.kind);

/** The project's list of databases has each -p already, in order and as a full path. */
function withoutDatabases(words: string[]): string[] {
  const kept: string[] = [];
  for (let at = 0; at < words.length; at++) {
    const word = words[at] ?? "";
    const [, flags, name] = /^-([benvCPRS]*)p(.*)$/.exec(word) ?? [];
    if (flags === undefined) kept.push(word);
    else if (flags) kept.push(`-${flags}`);
    if (name === "") at++;
  }
  return kept;
}

function referArguments(project: Project): string[] {
  const named = project.databases.filter((each) => !isDefault(each) && !isFoundByRefer(each));
  return [
    ...["refer", "--no-config"],
    ...named.flatMap((each) => ["-p", each.path]),
    ...project.options.flatMap((each) => withoutDatabases(each.words)),
    `--dialect=${project.dialect}`,
  ];
}

/** The option for a package that is named as people do: `ms` is -ms, but `pdfmark` is -mpdfmark. */
function macroOption(name: string): string {
  if (name.startsWith("-")) return name;
  return /^m(s|e|m|om|an|doc)$/.test(name) ? `-${name}` : `-m${name}`;
}

/** Of grog's guess only the preprocessors and macro packages count: refer and soelim have been run. */
function groffArguments(guess: string, document: string, setting: string): string[] {
  const words = guess.split(/\s+/);
  const byName = /^\.(ms|me|mm|mom)$/.exec(path.extname(document))?.[1];
  // A short ms paper may have only macros that man has too.
  const guessed = words.filter((word) => /^-m\w+$/.test(word) && !(byName && word === "-man"));
  let macros = guessed;
  if (setting) macros = [macroOption(setting)];
  else if (guessed.length === 0) macros = [macroOption(byName ?? "ms")];
  return ["-k", ...words.filter((word) => /^-[egGjpt]+$/.test(word)), ...macros, "-Tpdf"];
}

/** Gives the path of the PDF, and whether any program complained. */
async function build(
  server: Server,
  document: vscode.TextDocument,
  signal: AbortSignal,
): Promise<[string, boolean]> {
  const [started, project] = await Promise.all([server.running(), server.project(document)]);
  const first = project?.documents[0];
  if (!started || !project || !first)
    throw new Error("This file is not a troff document that refer-ls can read.");
  const groff = fromSetting("typeset.groff") ?? "";
  const [soelim, grog] = ["soelim", "grog"].map((name) => onPath(name, [path.dirname(groff)])[0]);
  if (!groff || !soelim) throw new Error("Typesetting needs groff and its soelim. Install groff.");

  let hasMessages = false;
  const running: Running = {
    cwd: project.folder,
    env: { ...process.env, REFER: project.databases.find(isDefault)?.path },
    signal,
  };
  async function step(name: string, program: Program, input?: Buffer): Promise<Buffer> {
    server.log.info([program.command, ...program.args].join(" "));
    const { status, output, messages } = await run(program, { ...running, input });
    if (messages) server.log.warn(messages.trimEnd());
    if (status !== 0)
      throw new Error(`${name} failed: ${messages.trim().split("\n")[0] || `status ${status}`}`);
    hasMessages ||= Boolean(messages);
    return output;
  }

  const folders = project.documents.flatMap((each) => ["-I", path.dirname(each)]);
  const text = await step("soelim", { command: soelim, args: [...folders, ...project.documents] });
  const refer = { ...started.program, args: [...started.program.args, ...referArguments(project)] };
  const cited = await step("refer", refer, text);
  const guess = grog ? (await run({ command: grog, args: ["-"] }, { ...running, input: text })).output : "";
  const macros = vscode.workspace.getConfiguration("refer-ls", document).get("typeset.macros", "");
  // On a pipe preconv goes by the locale, which an editor may not have.
  const args = [...groffArguments(guess.toString(), first, macros), ...(isUtf8(cited) ? ["-Kutf8"] : [])];
  const pdf = await step("groff", { command: groff, args }, cited);
  const target = path.join(path.dirname(first), `${path.parse(first).name}.pdf`);
  await fs.writeFile(target, pdf);
  return [target, hasMessages];
}

async function announce(server: Server, pdf: string, hasMessages: boolean): Promise<void> {
  const wrote = `Wrote ${vscode.workspace.asRelativePath(pdf)}`;
  const choice = await (hasMessages
    ? vscode.window.showWarningMessage(`${wrote}, with warnings.`, "Open", "Show Warnings")
    : vscode.window.showInformationMessage(`${wrote}.`, "Open"));
  if (choice === "Open") await vscode.env.openExternal(vscode.Uri.file(pdf));
  else if (choice) server.log.show();
}

export async function typeset(server: Server, editor: vscode.TextEditor): Promise<void> {
  if (!vscode.workspace.isTrusted) throw new Error("Only a trusted workspace can be typeset.");
  if (editor.document.isUntitled) throw new Error("Save the document first.");
  await vscode.workspace.saveAll();
  const options = { location: vscode.ProgressLocation.Notification, title: "Typesetting", cancellable: true };
  await vscode.window.withProgress(options, async (_, cancellation) => {
    const stop = new AbortController();
    cancellation.onCancellationRequested(() => stop.abort());
    try {
      void announce(server, ...(await build(server, editor.document, stop.signal)));
    } catch (error) {
      if (!stop.signal.aborted) throw error;
    }
  });
}
