// Which refer-ls to run: the one in the settings, else the one on the PATH, else our own copy.
import * as path from "node:path";
import { fromSetting, onPath, run, type Program } from "./programs";

const PYTHONS = ["python3", "python", "python3.14", "python3.13", "python3.12", "python3.11", "py"];
const ISOLATED = ["-I", "-S"];

async function isRecentPython(command: string, cwd: string): Promise<boolean> {
  const args = [...ISOLATED, "-c", "import sys; print(sys.version_info >= (3, 11))"];
  const outcome = await run({ command, args }, { cwd, signal: AbortSignal.timeout(60_000) }).catch(
    () => undefined,
  );
  return outcome?.output.toString().trim() === "True";
}

export async function locateServer(extensionFolder: string): Promise<Program> {
  const installed = fromSetting("server.path") ?? onPath("refer-ls")[0];
  if (installed) return { command: installed, args: [] };
  const chosen = fromSetting("server.python");
  for (const command of chosen ? [chosen] : PYTHONS.flatMap((name) => onPath(name))) {
    if (await isRecentPython(command, extensionFolder)) {
      return { command, args: [...ISOLATED, path.join(extensionFolder, "server", "launch.py")] };
    }
  }
  throw new Error(
    chosen
      ? `refer-ls needs Python 3.11 or later, which ${chosen} is not. Change the setting refer-ls.server.python.`
      : "refer-ls needs Python 3.11 or later. Install it from python.org or with your package manager, " +
          "or name it in the setting refer-ls.server.python.",
  );
}
