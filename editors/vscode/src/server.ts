// The language server's life, and our own two requests to it.
import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { LANGUAGES } from "./languages";
import { locateServer } from "./locate";
import type { Program } from "./programs";
import { suggestionMiddleware } from "./suggestions";

export interface Database {
  path: string;
  /** For people. Programs look at `source`. */
  origin: string;
  source: { kind: string };
  records: number;
  error: string | null;
}

export interface Project {
  dialect: string;
  folder: string;
  documents: string[];
  options: { words: string[] }[];
  databases: Database[];
}

export interface Found {
  who: string;
  title: string;
  reference: string;
  location: string;
  query: string;
  unique: boolean;
  /** The lines become `lead` and `rest`, with the cursor between. A server may be too old to say. */
  insertion?: { firstLine: number; lastLine: number; lead: string; rest: string };
}

interface Started {
  client: LanguageClient;
  program: Program;
}

export class Server {
  private started?: Promise<Started | undefined>;

  constructor(
    private readonly folder: string,
    readonly log: vscode.LogOutputChannel,
  ) {}

  /** Starts it if need be. There is nothing if that failed, and the user has been told why. */
  running(): Promise<Started | undefined> {
    return (this.started ??= this.start());
  }

  /** For a command. A start that failed is tried again, so that the user is told why once more. */
  async available(): Promise<Started | undefined> {
    if (this.started && !(await this.started)) await this.restart();
    return this.running();
  }

  async restart(): Promise<void> {
    await (this.started = this.stop().then(() => this.start()));
  }

  async restartIfWanted(): Promise<void> {
    if (this.started) await this.restart();
  }

  async stop(): Promise<void> {
    const started = await this.started;
    await started?.client.dispose().catch((error: Error) => this.log.warn(error.message));
  }

  project(document: vscode.TextDocument): Promise<Project | undefined> {
    return this.ask("refer-ls/project", document);
  }

  async search(document: vscode.TextDocument, query: string, at: vscode.Position): Promise<Found[]> {
    return (await this.ask<Found[]>("refer-ls/search", document, query, at)) ?? [];
  }

  private async ask<T>(
    method: string,
    document: vscode.TextDocument,
    query?: string,
    at?: vscode.Position,
  ): Promise<T | undefined> {
    const client = (await this.running())?.client;
    const textDocument = { uri: client?.code2ProtocolConverter.asUri(document.uri) };
    const position = at && client?.code2ProtocolConverter.asPosition(at);
    return (await client?.sendRequest<T | null>(method, { textDocument, query, position })) ?? undefined;
  }

  private async start(): Promise<Started | undefined> {
    try {
      const program = await locateServer(this.folder);
      this.log.info(`Running ${[program.command, ...program.args].join(" ")}`);
      const env = vscode.workspace.isTrusted ? process.env : { ...process.env, REFER_LS_GROFF: "never" };
      const client = new LanguageClient(
        "refer-ls",
        "refer-ls",
        // Not in the workspace, where a file such as .python-version could choose the interpreter.
        { ...program, options: { cwd: this.folder, env } },
        {
          documentSelector: [
            ...LANGUAGES.flatMap((language) => ["file", "untitled"].map((scheme) => ({ language, scheme }))),
            { scheme: "file", pattern: "**/refer.toml" },
          ],
          initializationOptions: () => ({
            "refer-ls": vscode.workspace.getConfiguration().get("refer-ls"),
            goTo: true,
          }),
          synchronize: { configurationSection: "refer-ls" },
          middleware: suggestionMiddleware,
          outputChannel: this.log,
        },
      );
      await client.start();
      return { client, program };
    } catch (error) {
      void this.explain((error as Error).message);
      return undefined;
    }
  }

  private async explain(problem: string): Promise<void> {
    const choice = await vscode.window.showErrorMessage(problem, "Open Settings", "Try Again");
    if (choice === "Try Again") await this.restart();
    else if (choice) await vscode.commands.executeCommand("workbench.action.openSettings", "refer-ls.server");
  }
}
