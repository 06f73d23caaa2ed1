// "Learn the Build": the command that the user gives, run once under `refer-ls learn`.
import { spawn } from "node:child_process";
import * as fs from "node:fs";
import * as path from "node:path";
import * as vscode from "vscode";
import type { Program } from "./programs";
import type { Server } from "./server";

// Only what is rebuilt can be seen, so each of these rebuilds everything.
const USUAL_COMMANDS = new Map([
  ["GNUmakefile", "make -B"],
  ["Makefile", "make -B"],
  ["makefile", "make -B"],
  ["mkfile", "mk -a"],
  ["build.sh", "./build.sh"],
]);

interface Build {
  folder: string;
  command: string;
}

/** The nearest build file in or above the document's folder; or else the top folder, with no command. */
function usualBuild(document: string, top: string): Build {
  for (let folder = path.dirname(document); folder.startsWith(top); folder = path.dirname(folder)) {
    for (const [name, command] of USUAL_COMMANDS) {
      if (fs.existsSync(path.join(folder, name))) return { folder, command };
    }
    if (folder === top) break;
  }
  return { folder: top, command: "" };
}

let output: vscode.OutputChannel | undefined;

/** Shows what the build prints as it comes. Cancelling interrupts all its processes, as Ctrl-C would. */
function watch(program: Program, build: Build, cancellation: vscode.CancellationToken): Promise<void> {
  const channel = (output ??= vscode.window.createOutputChannel("refer-ls learn"));
  channel.clear();
  channel.show(true);
  channel.appendLine(`$ refer-ls learn -- ${build.command}`);
  const args = [...program.args, "learn", "--", "/bin/sh", "-c", build.command];
  return new Promise((resolve, reject) => {
    const child = spawn(program.command, args, {
      cwd: build.folder,
      detached: true,
      stdio: ["ignore", "pipe", "pipe"],
    });
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding("utf8").on("data", (text: string) => channel.append(text));
    }
    cancellation.onCancellationRequested(() => {
      if (child.pid && child.exitCode === null) process.kill(-child.pid, "SIGINT");
    });
    child.on("error", reject);
    child.on("close", (status) => {
      if (status && !cancellation.isCancellationRequested) {
        reject(new Error(`The build ended with status ${status}. See its output.`));
      } else resolve();
    });
  });
}

export async function learn(
  memory: vscode.Memento,
  server: Server,
  editor: vscode.TextEditor,
): Promise<void> {
  if (!vscode.workspace.isTrusted) throw new Error("A build can be run only in a trusted workspace.");
  if (process.platform === "win32") throw new Error("A build cannot be watched on Windows. Use refer.toml.");
  const { uri } = editor.document;
  const workspace = vscode.workspace.getWorkspaceFolder(uri);
  if (!workspace) throw new Error("Open the project's folder first.");

  const { folder, command: usual } = usualBuild(uri.fsPath, workspace.uri.fsPath);
  const key = `learn:${folder}`;
  const command = await vscode.window.showInputBox({
    title: "Learn the Build",
    prompt: `The command that typesets the documents. It runs once, in ${folder}.`,
    value: memory.get(key, usual),
    ignoreFocusOut: true,
  });
  if (!command?.trim()) return;
  await memory.update(key, command);

  const program = (await server.running())?.program;
  if (!program) return;
  await vscode.workspace.saveAll();
  const options = { location: vscode.ProgressLocation.Notification, title: "Building", cancellable: true };
  await vscode.window.withProgress(options, (_, cancellation) =>
    watch(program, { folder, command }, cancellation),
  );
}
