// Builds dlsp.vsix for this platform, with the server in it: $DLSP if that is set, and otherwise a release build.

import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";

const extension = resolve(import.meta.dirname, "..");
const repository = resolve(extension, "../..");
const program = process.platform === "win32" ? "dlsp.exe" : "dlsp";

/** @returns {string} The path of the server that was built. */
function buildServer() {
  execFileSync("cargo", ["build", "--release", "--locked", "--package", "dlsp"], { cwd: repository, stdio: "inherit" });
  return resolve(repository, process.env.CARGO_TARGET_DIR ?? "target", "release", program);
}

for (const folder of ["dist", "server"]) {
  rmSync(join(extension, folder), { recursive: true, force: true });
  mkdirSync(join(extension, folder));
}
copyFileSync(process.env.DLSP ?? buildServer(), join(extension, "server", program));
for (const licence of ["LICENSE-MIT", "LICENSE-APACHE"]) {
  copyFileSync(join(repository, licence), join(extension, "dist", licence));
}

const bundle = { absWorkingDir: extension, bundle: true, minify: true, outdir: "dist" };
await build({ ...bundle, entryPoints: ["src/extension.ts"], platform: "node", external: ["vscode"] });
await build({ ...bundle, entryPoints: ["webview/panel.ts", "webview/panel.css"] });

await createVSIX({
  cwd: extension,
  packagePath: join(extension, "dlsp.vsix"),
  target: `${process.platform}-${process.arch === "arm" ? "armhf" : process.arch}`,
  dependencies: false,
  allowMissingRepository: true,
  skipLicense: true,
});
