#!/usr/bin/env node
// Times real VS Code from the last key of a mistake to its squiggle, in a large ontology and in a ten-line one.

import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { loadavg, tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { setTimeout as pause } from "node:timers/promises";
import { Workbench } from "../editors/vscode/test/workbench.mjs";

const ROUNDS = 7;
const KEY_GAP_MS = 120;
const MOST_RATIO = 2;
const SMALL = Array.from({ length: 10 }, (_, n) => `Kind${n} ⊑ ${n < 9 ? "Animal" : "Plant"}\n`).join("");

/** @type {(text: string) => string} A statement that contradicts the last inclusion between two names. Its last key closes
 * a bracket, so that no earlier one can bring the warning. */
function mistakeFor(text) {
  const inclusion = [...text.matchAll(/^([\w:]+) ⊑ ([\w:]+)\s*(?:#.*)?$/gm)].at(-1);
  if (!inclusion) throw new Error("the ontology has no inclusion between two names");
  return `${inclusion[1]} <= not (${inclusion[2]})`;
}

/** @type {(code: Workbench, mistake: string) => Promise<number>} Milliseconds, by the page's own clock. */
async function timeOnce(code, mistake) {
  const { page } = code;
  await page.keyboard.type(mistake.slice(0, -1), { delay: KEY_GAP_MS });
  await page.evaluate(() => {
    const { document, performance, MutationObserver } = globalThis;
    globalThis.timing = new Promise((resolve) => {
      let pressed;
      document.addEventListener("keydown", (event) => (pressed = event.timeStamp), { capture: true, once: true });
      const observer = new MutationObserver(() => {
        const line = document.querySelector(".editor-instance .view-overlays .current-line")?.parentElement;
        if (pressed === undefined || !line?.querySelector(".squiggly-warning")) return;
        observer.disconnect();
        resolve(performance.now() - pressed);
      });
      observer.observe(document.querySelector(".editor-instance"), { childList: true, subtree: true });
    });
  });
  await page.keyboard.type(mistake.slice(-1));
  const time = await page.evaluate(() => globalThis.timing);
  await page.keyboard.press("Escape");
  await page.keyboard.press("Shift+Home");
  await page.keyboard.press("Delete");
  await code.status("ready").waitFor();
  // The editor's own work after an edit belongs to this round.
  await pause(3000);
  return time;
}

/** @type {(files: Record<string, string>, settings: object) => Promise<number[]>} The median for each file. */
async function measure(files, settings) {
  const code = new Workbench();
  try {
    await code.start({ files, isTrusted: true, settings: { "editor.autoClosingBrackets": "never", ...settings } });
    const medians = [];
    for (const [name, text] of Object.entries(files)) {
      await code.open(name);
      await code.typeAtEnd("\n");
      const times = [];
      for (let round = 0; round <= ROUNDS; round++) times.push(await timeOnce(code, mistakeFor(text)));
      // The first round warms the editor up.
      medians.push(times.slice(1).sort((a, b) => a - b)[ROUNDS >> 1]);
    }
    return medians;
  } finally {
    await code.stop();
  }
}

const [ontology] = process.argv.slice(2);
if (!ontology) {
  console.error("usage: bench/squiggle.mjs ONTOLOGY");
  process.exit(2);
}
const dlsp = join(import.meta.dirname, "../editors/vscode/server/dlsp");
const scratch = mkdtempSync(join(tmpdir(), "dlsp-bench-"));
execFileSync(dlsp, ["convert", ontology, "-o", join(scratch, "large.dl")]);
const large = readFileSync(join(scratch, "large.dl"), "utf8");
rmSync(scratch, { recursive: true });

console.log(`| Settings | Ten lines | ${large.split("\n").length.toLocaleString("en")} lines | Ratio | Load |\n|---|--:|--:|--:|--:|`);
for (const [title, settings] of [["Default", {}], ["No typing pause", { "dlsp.typingPause": 0 }]]) {
  const [short, long] = await measure({ "small.dl": SMALL, "large.dl": large }, settings);
  console.log(`| ${title} | ${short.toFixed(0)} ms | ${long.toFixed(0)} ms | ${(long / short).toFixed(2)} | ${loadavg()[0].toFixed(1)} |`);
  if (title === "Default" && long / short > MOST_RATIO) process.exitCode = 1;
}
