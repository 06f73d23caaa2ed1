// Finding and running programs, with no shell and never from the current folder.
import { spawn } from "node:child_process";
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";

export interface Program {
  command: string;
  args: string[];
}

export interface Outcome {
  status: number | null;
  output: Buffer;
  messages: string;
}

export interface Running {
  cwd: string;
  signal?: AbortSignal;
}

function isProgram(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return !fs.lstatSync(file).isDirectory();
  } catch {
    return false;
  }
}

function spellings(file: string): string[] {
  return process.platform === "win32" && !file.endsWith(".exe") ? [`${file}.exe`] : [file];
}

/** Every program of this name on the PATH. A relative entry could be the workspace. */
export function onPath(name: string): string[] {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  return folders
    .filter((folder) => path.isAbsolute(folder))
    .flatMap((folder) => spellings(path.join(folder, name)))
    .filter(isProgram);
}

/** The program that a setting names, if it is set. A relative path is taken from a trusted workspace. */
export function fromSetting(key: string): string | undefined {
  const named = vscode.workspace.getConfiguration("refer-ls").get<string>(key);
  if (!named) return undefined;
  const name = named.replace(/^~(?=[\\/])/, () => os.homedir());
  const isBare = name === path.basename(name);
  if (!isBare && !path.isAbsolute(name) && !vscode.workspace.isTrusted) return undefined;
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? os.homedir();
  const found = isBare ? onPath(name)[0] : spellings(path.resolve(folder, name)).find(isProgram);
  if (!found) throw new Error(`Cannot find ${named}. Install it, or change the setting refer-ls.${key}.`);
  return found;
}

export function run(program: Program, options: Running): Promise<Outcome> {
  return new Promise((resolve, reject) => {
    const child = spawn(program.command, program.args, { ...options, windowsHide: true });
    const output: Buffer[] = [];
    const messages: Buffer[] = [];
    child.stdout.on("data", (chunk: Buffer) => output.push(chunk));
    child.stderr.on("data", (chunk: Buffer) => messages.push(chunk));
    // A program that stops reading early says why in its status and messages.
    child.stdin.on("error", () => undefined);
    child.on("error", reject);
    child.on("close", (status) =>
      resolve({ status, output: Buffer.concat(output), messages: Buffer.concat(messages).toString() }),
    );
    child.stdin.end();
  });
}
