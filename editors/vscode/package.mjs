// Usage: node package.mjs OUT.vsix
// Needs no network: `make vsix` has put the server's dependencies in build/lib.
import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

const here = import.meta.dirname;
const root = path.join(here, "../..");
const packagePath = path.resolve(process.argv[2]);
const stage = fs.mkdtempSync(path.join(os.tmpdir(), "refer-ls-"));

// Compiled modules would tie the package to one Python and one platform; rapidfuzz does without them.
const UNWANTED =
  /\.(so(\.\d+)*|pyd|dll|dylib|pyc|pyi|pxd|h)$|[\\/](__pycache__|__pyinstaller|RECORD|lib[\\/]bin)$/;
const copy = (from, to) =>
  fs.cpSync(from, path.join(stage, to), { recursive: true, filter: (file) => !UNWANTED.test(file) });

/** The licences of the npm packages that are compiled in. */
function notices(inputs) {
  const folders = new Set(inputs.flatMap((file) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  return [...folders].flatMap((folder) =>
    fs
      .readdirSync(path.join(here, folder))
      .filter((name) => /^licen[cs]e/i.test(name))
      .map(
        (name) => `${path.basename(folder)}\n\n${fs.readFileSync(path.join(here, folder, name), "utf8")}\n`,
      ),
  );
}

try {
  for (const name of ["package.json", "README.md", "languages", "server"]) copy(path.join(here, name), name);
  copy(path.join(root, "LICENSE"), "LICENSE");
  copy(path.join(here, "build/lib"), "server/lib");
  copy(path.join(root, "refer_ls"), "server/lib/refer_ls");
  copy(path.join(root, "engine/refer_engine"), "server/lib/refer_engine");
  const { metafile } = await build({
    absWorkingDir: here,
    entryPoints: ["src/extension.ts"],
    outfile: path.join(stage, "extension.js"),
    bundle: true,
    minify: true,
    metafile: true,
    platform: "node",
    target: "node20",
    external: ["vscode"],
  });
  const viewer = await build({
    absWorkingDir: here,
    entryPoints: ["preview/viewer.ts", "preview/viewer.css"],
    outdir: path.join(stage, "preview"),
    bundle: true,
    minify: true,
    metafile: true,
    format: "esm",
    target: "chrome122",
    loader: { ".svg": "dataurl", ".gif": "dataurl" },
  });
  const pdfjs = path.join(here, "node_modules/pdfjs-dist");
  copy(path.join(pdfjs, "legacy/build/pdf.worker.min.mjs"), "preview/pdf.worker.min.mjs");
  // groff leaves Times, Helvetica, Courier and Symbol out of a PDF. Their licences are in the folder.
  copy(path.join(pdfjs, "standard_fonts"), "preview/standard_fonts");
  const inputs = Object.keys({ ...metafile.inputs, ...viewer.metafile.inputs });
  fs.writeFileSync(path.join(stage, "NOTICES.txt"), notices(inputs).join("\n"));
  fs.writeFileSync(path.join(stage, ".vscodeignore"), "");
  fs.mkdirSync(path.dirname(packagePath), { recursive: true });
  await createVSIX({ cwd: stage, packagePath, dependencies: false, allowMissingRepository: true });
} finally {
  fs.rmSync(stage, { recursive: true });
}
