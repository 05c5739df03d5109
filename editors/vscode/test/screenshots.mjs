// Redraws the pictures in docs/images from both real editors, in a light and a dark theme. Neovim's need tmux.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { setTimeout as pause } from "node:timers/promises";
import { tools, Workbench } from "./workbench.mjs";

const repository = join(import.meta.dirname, "../../..");

const ZOO = `# Animals, and how they get about.
disjoint Bird, Fish, Mammal
Bird ⊔ Fish ⊔ Mammal ⊑ Animal

Flier   ≡ Animal ⊓ ∃moves.Flying
Swimmer ≡ Animal ⊓ ∃moves.Swimming

## An animal with feathers.
concept Bird
Bird ⊑ ∃moves.Flying ⊓ ∃lays.Egg
Gull ⊑ Bird
Duck ⊑ Bird ⊓ ∃moves.Swimming
Fish ⊑ ∃moves.Swimming
Bat  ⊑ Mammal ⊓ ∃moves.Flying

Penguin ⊑ Bird ⊓ Swimmer
Penguin ⊑ ∀moves.¬Flying
Emperor ⊑ Penguin

donald : Duck
expect Duck ⊑ Flier
ask Gull ⊑ Swimmer
`;

const TURTLE = readFileSync(join(repository, "editors/test/zoo.ttl"), "utf8");

const picture = (name) => join(repository, "docs/images", `${name}.png`);

async function shootVsCode(code, theme) {
  const shoot = async (name) => {
    await pause(1500);
    await code.page.screenshot({ path: picture(`vscode-${name}-${theme}`) });
    await code.page.keyboard.press("Escape");
  };
  await code.open("zoo.ttl");
  const term = await code.hierarchy();
  await code.typeAtEnd("\n:Penguin owl:disjointWith :Flier .");
  await term("1 unsatisfiable").waitFor();
  await code.action(code.warning, "Explain why");
  await shoot("turtle");

  await code.open("zoo.dl");
  await code.editor.locator(".codelens-decoration:visible", { hasText: "parent" }).first().waitFor();
  const row = await code.hierarchy();
  for (const label of ["Animal", "Flier", "Bird"]) await row(label).first().locator(".monaco-tl-twistie").click();

  await code.hover(code.warning, "unsatisfiable");
  await shoot("warning");
  await code.hover(code.word("Duck ⊑ Bird", "Duck"), "inferred");
  await shoot("hover");
  await code.action(code.warning, "Explain why");
  await shoot("repair");

  await code.page.keyboard.press("Control+B");
  for (const [name, line, word] of [
    ["Show Neighbourhood", "concept Bird", "Bird"],
    ["Explain Why", "Penguin ⊑ Bird", "Penguin"],
    ["Show Proof", "Penguin ⊑ Bird", "Penguin"],
    ["Show Model", "ask Gull", "ask"],
    ["Show Tableau", "expect Duck", "expect"],
  ]) {
    await code.word(line, word).click({ force: true });
    await code.command(name);
    await code.page.mouse.move(0, 0);
    await code.panel.locator("h1", { hasNotText: /Reasoning|Nothing/ }).waitFor();
    await shoot(name.replace("Show ", "").replace("Explain Why", "explanation").toLowerCase());
  }
}

/** Turns what `tmux capture-pane -e` prints for a true-colour screen into cells. */
function cellsOf(screen) {
  let style = {};
  const rows = screen.trimEnd().split("\n");
  return rows.map((row) =>
    row.split("\u001b[").flatMap((run, index) => {
      const [, codes = "", text] = index === 0 ? [run, undefined, run] : /^([\d;:]*)m(.*)$/su.exec(run);
      for (const [code, layer, rgb] of codes.matchAll(/([345]8);2;(\d+;\d+;\d+)|[\d:]+/g)) {
        if (code === "0") style = {};
        if (code === "1") style.fontWeight = "bold";
        if (/^4(:\d)?$/.test(code)) style.textDecoration = "underline";
        if (layer === "38") style.color = `rgb(${rgb.replaceAll(";", ",")})`;
        if (layer === "48") style.background = `rgb(${rgb.replaceAll(";", ",")})`;
      }
      return [...text].map((character) => ({ character, style: { ...style } }));
    }),
  );
}

async function shootNeovim(code, theme) {
  const tmux = (...args) => execFileSync("tmux", ["-u", "-S", join(code.home, "tmux"), ...args], { encoding: "utf8" });
  const setUp = [
    `set runtimepath^=${join(repository, "editors/nvim")} background=${theme} termguicolors number noswapfile laststatus=2`,
    `lua require("dlsp").setup({ cmd = { "${join(import.meta.dirname, "../server/dlsp")}", "lsp" } })`,
    `let &statusline = " %t%=%{v:lua.require'dlsp'.status()} " | lua vim.diagnostic.config({ virtual_text = true })`,
  ];
  const nvim = [join(tools, "python/bin/nvim"), "--clean", ...setUp.flatMap((line) => ["--cmd", line]), "zoo.dl"];
  tmux("-f", "/dev/null", "new-session", "-d", "-x", "130", "-y", "40", "-c", code.folder, ...nvim);
  try {
    for (const keys of [":DlspHierarchy", "/Animal\ro:", "jo\u0017l:", "/^Penguin\r:noh\r:DlspExplain", ":echo"]) {
      await pause(3000);
      tmux("send-keys", "-l", `${keys}\r`);
    }
    await pause(1000);
    const page = await code.browser.newPage();
    await page.evaluate((rows) => {
      const { document } = globalThis;
      document.body.style.cssText = "display: inline-block; margin: 0; font: 15px/19px monospace; white-space: pre";
      for (const cells of rows) {
        const row = document.body.appendChild(document.createElement("div"));
        row.style.display = "flex";
        for (const { character, style } of cells) {
          const cell = row.appendChild(document.createElement("span"));
          cell.textContent = character;
          Object.assign(cell.style, style, { width: "9px", flex: "none" });
        }
      }
    }, cellsOf(tmux("capture-pane", "-p", "-e", "-N")));
    await page.locator("body").screenshot({ path: picture(`nvim-${theme}`) });
  } finally {
    tmux("kill-server");
  }
}

for (const theme of process.argv.length > 2 ? process.argv.slice(2) : ["light", "dark"]) {
  const code = new Workbench();
  const settings = {
    "workbench.colorTheme": theme === "light" ? "Light Modern" : "Dark Modern",
    "breadcrumbs.enabled": false,
    "editor.fontSize": 15,
  };
  try {
    await code.start({ files: { "zoo.dl": ZOO, "zoo.ttl": TURTLE }, isTrusted: true, settings });
    await shootVsCode(code, theme);
    await shootNeovim(code, theme);
  } finally {
    await code.stop();
  }
}
