// Drives the packaged extension in a real VS Code. Run `.ci/tools` and `npm run package` first.

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, describe, test } from "node:test";
import { setTimeout as pause } from "node:timers/promises";
import { Workbench } from "./workbench.mjs";

const ZOO = `Bird ⊑ Animal
Flier ≡ ∃moves.Flying
Bird ⊑ ∃moves.Flying
Penguin ⊑ Bird
concept Animal, Flying
`;
const CLASH = "Penguin <= not Flier ";
const MARKUP = "**b** <img src=x> [c](command:workbench.action.quit) $(zap) `d`";
/** Its IRI cannot be written without escapes. */
const ODD = "`Odd >one`";

const FILES = {
  "zoo.dl": ZOO,
  "conjunct.dl": "Bird ⊑ Animal ⊓ Flier\nPenguin ⊑ Bird\nPenguin ⊑ ¬Flier\nexpect Penguin ⊑ Animal\n",
  "menu.dl": "Veggie ≡ Pie ⊓ ∀hasTopping.¬Meat\ndisjoint Meat, Leek\nTart ⊑ Pie ⊓ ∃hasTopping.Leek\nexpect Tart ⊑ Veggie\n",
  "markup.dl": `concept ${ODD}\n  @label "${MARKUP}"\n  @comment "${MARKUP}"\n${ODD} ⊑ Even\nconcept Even\n`,
  "labels.dl": 'concept Bird\n  @label "bird"@en\n  @label "Vogel"@de\n',
  "plants.ofn": "Prefix(:=<http://example.org/plants#>)\nOntology(SubClassOf(:Oak :Tree))\n",
};

/** A server that leaves a mark, for a workspace to choose. */
function writeOwnServer(code) {
  const real = join(import.meta.dirname, "../server/dlsp");
  const path = code.write("own/server", `#!/bin/sh\ntouch "$0.ran"\nexec "${real}" "$@"\n`, 0o755);
  return { path, hasRun: () => existsSync(`${path}.ran`) };
}

function configure(code, settings) {
  code.write(".vscode/settings.json", JSON.stringify(settings));
}

const colourOf = (locator) => locator.evaluate((element) => globalThis.getComputedStyle(element).color);

describe("in an untrusted folder", () => {
  const code = new Workbench();
  const own = writeOwnServer(code);
  configure(code, { "dlsp.server.path": own.path });
  // Inlay hints would count as text of their lines.
  const settings = { "files.simpleDialog.enable": true, "editor.inlayHints.enabled": "off" };
  before(() => code.start({ files: FILES, settings }));
  afterEach(({ name }) => code.photograph(name));
  after(() => code.stop());

  test("the extension's server runs, and not the workspace's", async () => {
    await code.open("zoo.dl");
    await code.page.locator(".statusbar-item", { hasText: "Restricted Mode" }).waitFor();
    assert.equal(own.hasRun(), false);
    assert.notEqual(await colourOf(code.word("concept Animal", "concept")), await colourOf(code.word("concept", ",")));
  });

  test("typing an axiom shows the warning, and its fix takes it away", async () => {
    await code.open("zoo.dl");
    assert.equal(await code.warning.count(), 0);
    await code.typeAtEnd(CLASH);
    await code.warning.waitFor();
    await code.hover(code.word("Penguin ⊑ Bird", "Penguin"), "unsatisfiable");
    await code.pickAction(code.warning, "Comment out");
    await code.line("# ").waitFor();
    await code.warning.waitFor({ state: "detached" });
    await code.status("ready").waitFor();
  });

  test("a hover gives the classification", async () => {
    await code.open("zoo.dl");
    const hover = await code.hover(code.word("Bird ⊑ Animal", "Bird"), "inferred");
    assert.match(await hover.innerText(), /Flier[^]*Penguin/);
  });

  test("completion gives names, symbols and snippets", async () => {
    await code.open("zoo.dl");
    for (const [typed, offered] of [["Emu \\sqsubsete", "⊑"], [" Peng", "Penguin"], ["\ndefin", "define"]]) {
      await code.typeAtEnd(typed);
      await code.page.locator(".suggest-widget .monaco-list-row", { hasText: offered }).first().click();
    }
    await code.line(/Emu\s+⊑\s+Penguin/).waitFor();
    await code.line("Genus").waitFor();
  });

  test("rename changes every use", async () => {
    await code.open("zoo.dl");
    await code.word("Penguin ⊑ Bird", "Bird").click();
    await code.page.keyboard.press("F2");
    await code.page.locator("input.rename-input:focus").fill("Fowl");
    await code.page.keyboard.press("Enter");
    await code.line("Fowl").nth(2).waitFor();
    assert.equal(await code.line("Bird ⊑").count(), 0);
  });

  test("a repair makes the ontology coherent", async () => {
    await code.open("conjunct.dl");
    await code.pickAction(code.warning, "Drop");
    await code.warning.waitFor({ state: "detached" });
    assert.equal(await code.line("Animal ⊓ Flier").count(), 0);
    assert.equal(await code.line("Bird ⊑ Animal").count(), 1);
  });

  test("a failed expectation is explained, and mended by its first quick fix", async () => {
    await code.open("menu.dl");
    const error = code.editor.locator(".squiggly-error").first();
    await code.pickAction(error, "Explain why");
    await code.panel.getByText("Tart is a Pie, but nothing keeps it from having a topping that is Meat.").first().waitFor();
    await code.action(error, "closure axiom");
    await code.photograph("why not");
    await code.page.keyboard.press("Enter");
    await error.waitFor({ state: "detached" });
    await code.status("ready").waitFor();
    assert.equal(await code.line(/^Tart\s⊑\s∀hasTopping\.Leek$/).count(), 1);
  });

  test("the hierarchy follows edits, with unsatisfiable concepts in red", async () => {
    await code.open("zoo.dl");
    const row = await code.hierarchy();
    await row("Flier").locator(".monaco-tl-twistie").click();
    await row(/Bird\s*\(inferred/).waitFor();
    await row("Flier").click();
    await code.page.locator(".statusbar-item", { hasText: "Ln 2," }).waitFor();
    await code.typeAtEnd(CLASH);
    await row("1 unsatisfiable").waitFor();
    const label = row("Penguin").locator(".monaco-icon-label[class*=monaco-decoration] .label-name");
    const [red, green, blue] = (await colourOf(label)).match(/\d+/g).map(Number);
    assert.ok(red > green + 60 && red > blue + 60, `rgb(${red}, ${green}, ${blue})`);
  });

  test("the panel draws a neighbourhood, where a click goes to the source", async () => {
    await code.open("zoo.dl");
    await code.word("Bird ⊑ Animal", "Bird").click();
    await code.command("Show Neighbourhood");
    await code.panel.locator(".node.focus", { hasText: "Bird" }).waitFor();
    const drawn = await code.panel.locator(".node").allTextContents();
    assert.deepEqual(drawn.sort(), ["Animal", "Bird", "Flier", "Flying", "Penguin"]);
    assert.equal(await code.panel.locator(".edge.dashed").count(), 1);
    await code.panel.locator(".node", { hasText: "Penguin" }).click();
    await code.page.locator(".statusbar-item", { hasText: "Ln 4," }).waitFor();
  });

  test("the panel explains a finding", async () => {
    await code.open("conjunct.dl");
    await code.pickAction(code.warning, "Explain why");
    await code.panel.locator(".line", { hasText: "¬Flier" }).locator(".link").first().click();
    await code.page.locator(".statusbar-item", { hasText: "Ln 3," }).waitFor();
  });

  for (const [command, statement, wanted] of [
    ["Show Proof", "ask Penguin <= Flier", "Bird ⊑ ∃moves.Flying"],
    ["Show Model", "ask Bird <= Penguin", "not Penguin"],
    ["Show Tableau", "ask Penguin <= Animal", "¬Animal"],
  ]) {
    test(`${command} draws a graph`, async () => {
      await code.open("zoo.dl");
      await code.typeAtEnd(`${statement} `);
      await code.page.keyboard.press("Home");
      await code.command(command);
      await code.panel.locator(".node", { hasText: wanted }).first().waitFor();
    });
  }

  test("a counter-model fits the panel, marks what breaks the question, and leads to the whole model", async () => {
    await code.open("zoo.dl");
    await code.typeAtEnd("ask Bird <= eats only Seed ");
    await code.page.keyboard.press("Home");
    await code.command("Show Model");
    await code.panel.locator(".node.error", { hasText: "not Seed" }).waitFor();
    await code.panel.locator("tr", { hasText: "breaks it" }).waitFor();
    assert.equal(await code.panel.locator(".node", { hasText: "Flying" }).count(), 0);
    await code.panel.getByRole("button", { name: "Show the whole model" }).click();
    await code.panel.locator(".node", { hasText: "Flying" }).waitFor();
    const overflows = (parts) => parts.some((it) => it.scrollWidth > it.clientWidth || it.scrollHeight > it.clientHeight);
    assert.equal(await code.panel.locator("figure, main").evaluateAll(overflows), false);
  });

  test("markup in a label stays text in the hover, the tree and the panel", async () => {
    await code.open("markup.dl");
    const hover = await code.hover(code.word("⊑ Even", "Odd"), "img");
    const shown = (await hover.innerText()).replaceAll("\u00a0", " ");
    assert.equal(shown.split(MARKUP).length - 1, 3, "the label, the comment and the path");
    assert.equal(await hover.locator("img, .codicon-zap, [data-href^=command]").count(), 0);

    const row = await code.hierarchy();
    await row("Even").locator(".monaco-tl-twistie").click();
    await row(MARKUP).hover();
    await row(MARKUP).getByLabel("Show Neighbourhood").click();
    await code.panel.locator("h1", { hasText: MARKUP }).waitFor();
    await code.panel.locator(".node.focus", { hasText: "<img src=x>" }).waitFor();
    assert.equal(await code.panel.locator("img, a").count(), 0);
  });

  test("OWL is imported and exported", async () => {
    const answer = async (offered, name) => {
      const input = code.page.locator(".quick-input-box input");
      await code.page.locator(".quick-input-title", { hasText: offered }).waitFor();
      await code.page.locator(".quick-input-list .monaco-list-row").first().waitFor();
      await input.fill(join(code.folder, name));
      await input.press("Enter");
    };
    await code.open("zoo.dl");
    await code.command("Import OWL File");
    await answer("Import OWL File", "plants.ofn");
    await answer("Save as .dl", "plants.dl");
    await code.line("Oak ⊑ Tree").waitFor();
    await code.command("Export as OWL");
    await answer("Export as OWL", "exported.ttl");
    await code.page.locator(".statusbar-item", { hasText: "Exported" }).waitFor();
    assert.match(readFileSync(join(code.folder, "exported.ttl"), "utf8"), /Oak[^]*subClassOf[^]*Tree/);
  });
});

describe("with default settings", () => {
  const code = new Workbench();
  const typed = readFileSync(join(import.meta.dirname, "../../test/typed.dl"), "utf8");
  const kinds = Array.from({ length: 12_000 }, (_, n) => `concept K_${n} @label "kind ${n}"\nK_${n} ⊑ Plant ⊓ ∃partOf.Animal\n`);
  const files = { "new.dl": "", "long.dl": `Bird ⊑ Animal ⊓ Flier\nPenguin ⊑ Bird\n${kinds.join("")}` };
  before(() => code.start({ files }));
  afterEach(({ name }) => code.photograph(name));
  after(() => code.stop());

  async function saved(name) {
    await code.page.locator(".tab.dirty").waitFor();
    await code.page.keyboard.press("Control+S");
    await code.page.locator(".tab.dirty").waitFor({ state: "detached" });
    return readFileSync(join(code.folder, name), "utf8");
  }

  test("an ontology typed key by key comes out as typed, with symbols for their LaTeX names", async () => {
    await code.open("new.dl");
    await code.typeAtEnd("");
    for (const key of typed) {
      // Before Enter, long enough for the suggestions to open.
      await pause(key === "\n" ? 500 : key === " " ? 120 : 30);
      await code.page.keyboard.type(key);
    }
    assert.equal(await saved("new.dl"), typed);
    await code.status("ready").waitFor();
    assert.equal(await code.editor.locator(".squiggly-error, .squiggly-warning").count(), 0);

    await code.page.keyboard.type("Son \\sqsubseteq Man \\sqcap \\neg(Woman) \\sqcap \\top\n# \\top stays\n");
    await code.line(/⊤$/).waitFor();
    assert.equal(await saved("new.dl"), `${typed}Son ⊑ Man ⊓ ¬(Woman) ⊓ ⊤\n# \\top stays\n`);
  });

  test("lenses come after a far jump that leaves the focus elsewhere", async () => {
    await code.open("long.dl");
    const lens = code.editor.locator(".codelens-decoration:visible").first();
    await lens.waitFor();
    await code.page.keyboard.press("Control+G");
    await code.page.keyboard.insertText("6000");
    await code.page.keyboard.press("Enter");
    await code.page.keyboard.press("Control+Shift+E");
    await code.editor.locator(".line-numbers", { hasText: /^6000$/ }).waitFor();
    await pause(1000);
    await lens.waitFor();
  });

  test("a mistake at the end of a long file is seen and repaired on its line", async () => {
    await code.open("long.dl");
    await code.typeAtEnd("Penguin <= not Flier");
    await code.editor.locator(".view-overlays > div:has(.current-line) .squiggly-warning").first().waitFor();
    await code.editor.locator(".codelens-decoration:visible", { hasText: "1 parent" }).first().waitFor();
    await code.line(/K_11999.*kind.11999.*⊑/).waitFor();
    const [concept, role] = ["Animal", "partOf"].map((word) => code.word(/K_11999.*⊑/, word));
    for (let tries = 0; (await colourOf(concept)) === (await colourOf(role)); tries++) {
      assert.ok(tries < 300, "a concept and a role have one colour");
      await pause(100);
    }

    await code.action(code.warning, "Explain why");
    const menu = await code.page.locator(".action-widget .monaco-list-row.action").allInnerTexts();
    const top = menu.slice(0, menu.findIndex((title) => title.includes("Explain why")));
    assert.ok(top.every((title) => /^(Comment out|Drop|Weaken)/.test(title.trim())), menu.join("\n"));
    await code.page.keyboard.press("Escape");
    await code.pickAction(code.warning, "Drop `Flier`");
    await code.warning.waitFor({ state: "detached" });
    const told = code.page.locator(".notification-toast", { hasText: "line 1 from “Bird ⊑ Animal ⊓ Flier” to “Bird ⊑ Animal”" });
    await told.getByText("Go There").click();
    await code.line(/^Bird\s⊑\sAnimal$/).waitFor();
  });
});

describe("in a trusted folder", () => {
  const code = new Workbench();
  const own = writeOwnServer(code);
  configure(code, { "dlsp.server.path": "own/missing" });
  before(() => code.start({ files: FILES, isTrusted: true }));
  afterEach(({ name }) => code.photograph(name));
  after(() => code.stop());

  test("a missing server gets advice, and the settings apply without a reload", async () => {
    await code.open("labels.dl", "stopped");
    await code.page.locator(".notification-toast", { hasText: "dlsp.server.path names no program" }).waitFor();

    const set = async (settings) => {
      await code.command("Preferences: Open Workspace Settings (JSON)");
      await code.line("dlsp.server.path").waitFor();
      await code.page.keyboard.press("Control+A");
      await code.page.keyboard.insertText(JSON.stringify(settings));
      await code.page.keyboard.press("Control+S");
      await code.page.locator(".tab.dirty").waitFor({ state: "detached" });
      await code.page.locator(".tab", { hasText: "labels.dl" }).click();
    };
    await set({ "dlsp.server.path": "own/server" });
    await code.status("ready").waitFor();
    assert.equal(own.hasRun(), true);

    const row = await code.hierarchy();
    await row("bird").waitFor();
    await set({ "dlsp.server.path": "own/server", "dlsp.language": "de" });
    await row("Vogel").waitFor();
  });
});
