// The OWL formats and the tree of terms, in a real VS Code.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, describe, test } from "node:test";
import { setTimeout as pause } from "node:timers/promises";
import { Workbench } from "./workbench.mjs";

const sample = (name) => readFileSync(join(import.meta.dirname, "../../test", name), "utf8");

const FILES = {
  "zoo.ttl": sample("zoo.ttl"),
  "farm.obo": sample("farm.obo"),
  "people.ttl": "@prefix : <urn:people#> .\n:a :knows :b .\n",
  "pom.xml": '<?xml version="1.0"?>\n<project><name>owl:Class</name></project>\n',
  "plants.owl": "Prefix(:=<urn:plants#>)\nOntology(Declaration(Class(:Oak)))\n",
  "fish.omn": "Prefix: : <urn:fish#>\nOntology: <urn:fish>\nClass: Cod\n",
  "aviary.dl": 'import "zoo.ttl"\nconcept Cage\n',
  "loose.dl": "A   ⊑B\n",
};

const NEIGHBOUR = { name: "manchester", contributes: { languages: [{ id: "omn", aliases: ["Their Manchester"], extensions: [".omn"] }] } };

const colourOf = (locator) => locator.evaluate((element) => globalThis.getComputedStyle(element).color);

describe("beside another extension", () => {
  const code = new Workbench();
  const settings = { "editor.inlayHints.enabled": "off", "editor.formatOnSave": true };
  before(() => code.start({ files: FILES, settings, neighbours: [NEIGHBOUR], isTrusted: true }));
  afterEach(({ name }) => code.photograph(name));
  after(() => code.stop());

  const language = (name) => code.page.locator('[id="status.editor.mode"]', { hasText: name });
  const selected = (label) => code.page.locator(".sidebar .customview-tree .monaco-list-row.selected", { hasText: label });

  async function saved(name) {
    await code.page.keyboard.press("Control+S");
    await code.page.locator(".tab.dirty").waitFor({ state: "detached" });
    return readFileSync(join(code.folder, name), "utf8");
  }

  async function answer(placeholder, text) {
    const input = code.page.locator(`.quick-input-box input[placeholder^="${placeholder}"]`);
    await input.fill(text);
    return input;
  }

  for (const [name, mistake, repair, [line, plain, marked]] of [
    ["zoo.ttl", ":Penguin owl:disjointWith :Flier .", /Remove.*disjoint/, ["@prefix owl", "owl:", "@prefix"]],
    ["farm.obo", "is_a: FARM:0000002", /Remove.*goat.*plant/, ["name: goat", "goat", "name"]],
  ]) {
    test(`a mistake typed into ${name} is seen and repaired`, async () => {
      await code.open(name);
      await code.editor.locator(".codelens-decoration:visible", { hasText: "1 parent" }).first().waitFor();
      assert.notEqual(await colourOf(code.word(line, plain)), await colourOf(code.word(line, marked)));
      assert.equal(await code.warning.count(), 0);
      await code.typeAtEnd(mistake);
      await code.editor.locator(".view-overlays > div:has(.current-line) .squiggly-warning").first().waitFor();
      await code.pickAction(code.warning, repair);
      await code.warning.waitFor({ state: "detached" });
      await code.status("ready").waitFor();
      assert.equal((await saved(name)).trimEnd(), FILES[name].trimEnd());
    });
  }

  test("the lenses come though the editor loses the focus just as the reasoner is done", async () => {
    await code.open("zoo.ttl");
    await code.typeAtEnd(":Penguin owl:disjointWith :Flier ");
    await code.status("ready").waitFor();
    await code.page.keyboard.type(".");
    await code.status("reasoning").waitFor();
    await code.page.waitForFunction(() => globalThis.document.querySelector(".statusbar").textContent.includes("dlsp: ready"));
    await pause(60);
    await code.page.evaluate(() => globalThis.document.activeElement.blur());
    await code.editor.locator(".codelens-decoration:visible", { hasText: "unsatisfiable" }).first().waitFor();
  });

  test("only .dl has a formatter and symbols", async () => {
    await code.open("zoo.ttl");
    await code.typeAtEnd("\\sqcap x");
    await code.editor.locator(".squiggly-error").first().waitFor();
    await code.line("\\sqcap x").waitFor();
    await code.page.keyboard.press("Control+Shift+I");
    await code.page.getByText("There is no formatter for").first().waitFor();
    await code.page.keyboard.press("Escape");
    await code.open("loose.dl");
    await code.typeAtEnd("# end\n");
    assert.equal(await saved("loose.dl"), "A ⊑ B\n# end\n");
  });

  test("a file keeps the language that another extension gives it, and data and other XML are left alone", async () => {
    await code.open("fish.omn");
    await language("Their Manchester").waitFor();
    await code.open("plants.owl");
    await language("Functional").waitFor();
    for (const [name, kept] of [["pom.xml", "XML"], ["people.ttl", "Plain Text"]]) {
      await code.open(name, null);
      await language(kept).waitFor();
      await code.status("").waitFor({ state: "hidden" });
    }
    await code.typeAtEnd("@prefix owl: <http://www.w3.org/2002/07/owl#> .\n:Person a owl:Class .\n");
    await language("Turtle").waitFor();
    await (await code.hierarchy())("Person").waitFor();
  });

  test("the tree hides deprecated terms, finds a term, follows the cursor, and shows roles and what is stated", async () => {
    await code.open("farm.obo");
    const row = await code.hierarchy();
    await code.page.locator(".sidebar", { hasText: "1 deprecated" }).waitFor();
    assert.equal(await row("beast").count(), 0);
    await code.command("Show Deprecated Terms");
    await row("beast of burden").waitFor();

    await code.command("Find Term");
    await answer("A label", "nanny");
    await code.page.locator(".quick-input-list .monaco-list-row", { hasText: "FARM_0000004" }).click();
    await selected("goat").waitFor();
    await code.word("name: plant", "plant").click();
    await selected("plant").waitFor();
    await code.page.keyboard.press("Control+Home");
    await code.word("id: eats", "eats").click();
    await code.command("Reveal in Tree");
    await selected("eats").waitFor();

    await code.open("zoo.ttl");
    await code.word(":Flier a", "Flier").click();
    await code.command("Reveal in Tree");
    await selected("Flier").and(code.page.locator("[aria-expanded]")).waitFor();
    await code.command("Show the Stated Tree");
    await row("Flier").and(code.page.locator(":not([aria-expanded])")).waitFor();
    await code.command("Show the Inferred Tree");
  });

  test("the tree stays when a row leads into an import", async () => {
    await code.open("aviary.dl");
    const row = await code.hierarchy();
    await row("Flight").click();
    await code.word(":Penguin a", "Penguin").click();
    await selected("Penguin").waitFor();
    assert.equal(await row("Cage").count(), 1);
  });

  test("a new subclass is written with its label, its definition and the next id", async () => {
    await code.open("farm.obo");
    const row = await code.hierarchy();
    await row("plant").hover();
    await row("plant").getByLabel("New Subclass").click();
    await (await answer("Label", "clover")).press("Enter");
    await (await answer("Definition", "A plant with three leaves.")).press("Enter");
    await selected("clover").waitFor();
    const stanza = '[Term]\nid: FARM:0000005\nname: clover\ndef: "A plant with three leaves." []\nis_a: FARM:0000002 ! plant';
    assert.equal((await saved("farm.obo")).trimEnd(), `${FILES["farm.obo"]}\n${stanza}`);
  });

  test("a setting turns a format off and on", async () => {
    await code.open("zoo.ttl");
    await code.typeAtEnd(":Penguin owl:disjointWith :Flier .");
    await code.warning.waitFor();
    code.write(".vscode/settings.json", '{ "dlsp.formats.turtle": false }');
    await code.warning.waitFor({ state: "detached" });
    await code.status("").waitFor({ state: "hidden" });
    code.write(".vscode/settings.json", "{}");
    await code.warning.waitFor();
  });
});
