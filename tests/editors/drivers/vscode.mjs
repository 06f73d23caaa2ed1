// Usage: node vscode.mjs PLAN. Goes through one scenario, and fails at the first thing not seen.
import assert from "node:assert/strict";
import fs from "node:fs";
import { Workbench } from "./workbench.mjs";

const SUGGESTION = ".suggest-widget.visible .monaco-list-row";
const STATUS = ".statusbar-item";
const NOTICE = ".notification-list-item-message";
const language = (code, name) => code.see("#status\\.editor\\.mode", name);

const scenarios = {
  async writing(code) {
    const { keys, page } = code;
    await code.see(".squiggly-error");
    await code.see(STATUS, "references.ref: 8 records");
    await code.command("View: Toggle Primary Side Bar Visibility");

    await code.goTo(8, 14);
    const fix = await code.repeat(
      () => keys.press("Control+."),
      ".action-widget .monaco-list-row",
      "typesetting",
    );
    await code.photograph("quick-fix", 6, 14, await code.see(".action-widget"));
    await keys.press("Enter");
    await fix.waitFor({ state: "hidden" });
    await code.holds("draft.ms", ".[\nkernighan typesetting\n.]");
    await code.until("one error left", async () => (await page.locator(".squiggly-error").count()) === 1);

    await code.goTo(8, 5);
    const hover = await code.repeat(
      () => code.command("Show or Focus Hover"),
      ".monaco-hover",
      "Lorinda L. Cherry",
    );
    assert.match(await hover.innerText(), /A System for Typesetting Mathematics.*references\.ref:1/s);
    await code.photograph("hover", 6, 13, hover);
    await keys.press("Escape");

    const retype = async (number, text) => {
      await code.goTo(number, 1);
      await keys.press("Shift+End");
      await keys.press("Delete");
      await keys.type(text, { delay: 30 });
    };
    await retype(12, "wirth prog");
    await code.see(SUGGESTION, "Pascal");
    await code.see(`${SUGGESTION}.focused`, "Stepwise");
    await code.repeat(() => keys.press("Control+Space"), ".suggest-details", "wirth program 1971");
    if (process.env.SCREENSHOTS) {
      // The details pane takes its full height only when it is drawn again.
      await keys.press("ArrowDown");
      await code.see(".suggest-details", "Acta Informatica");
      await keys.press("ArrowUp");
      await code.see(".suggest-details", "Stepwise Refinement");
    }
    await code.photograph("completion", 8, 18, await code.see(".suggest-details"));
    // That may be the list for fewer letters, from which Tab accepts nothing.
    await code.suggest("Stepwise");
    await keys.press("Tab");
    await code.holds("draft.ms", ".[\nwirth program 1971 development\n.]");

    await retype(16, "Göd");
    await code.see(`${SUGGESTION}.focused`, "Gödel 1931");
    await code.suggest("Gödel 1931");
    await keys.press("Tab");
    await code.holds("draft.ms", ".[\nGödel unentscheidbare 1931\n.]");
    await code.until(
      "no squiggle",
      async () => (await page.locator(".squiggly-error, .squiggly-warning").count()) === 0,
    );

    await code.goTo(6, 1);
    await keys.press("Control+/");
    await code.holds("draft.ms", '.\\" Equations came first,');
  },

  async commands(code) {
    await code.see(STATUS, "references.ref, more.bib: 9 records");
    await code.goTo(2, 13);
    await code.command("Refer: Insert Citation");
    await code.see(".quick-input-list .monaco-list-row", "Ritchie");
    await code.keys.type("lines plass");
    await code.until(
      "one match",
      async () => (await code.page.locator(".quick-input-list .monaco-list-row").count()) === 1,
    );
    await code.pick("Knuth & Plass 1981");
    await code.holds("book.ms", "Boxes and glue.\n.[\nknuth paragraphs 1981\n.]\nMore text.\n");

    await code.command("Refer: Typeset to PDF");
    await code.see(NOTICE, "Wrote book.pdf");

    await code.command("Refer: Restart Server");
    await code.until(
      "a second start",
      () =>
        code
          .read("../starts")
          .split("\n")
          .filter((each) => each === "server").length === 2,
    );

    await code.command("Refer: Show Databases in Use");
    await code.pick(/more\.bib.*1 record.*refer\.toml/);
    await language(code, "refer database");
    await (await code.see(".codelens-decoration a", "1 citation")).click();
    await code.see(".peekview-widget", "chapter.ms");

    for (const [name, expected] of [
      ["memo.mm", "troff with refer"],
      ["code.mm", "Objective-C++"],
      ["tex.bib", "BibTeX"],
    ]) {
      await code.openFile(name);
      await language(code, expected);
    }
  },

  async styles(code) {
    const row = ".quick-input-list .monaco-list-row";
    await code.see(STATUS, "references.ref");
    await code.command("Refer: Change Citation Style");
    await code.see(row, "(Kernighan & Cherry, 1975)");
    await code.see(row, "[1] B. W. Kernighan and L. L. Cherry");
    await code.keys.type("nature physics");
    await code.see(row, "nature-physics · ¹");
    await code.pick("nature-physics");
    await code.until(
      "the style is saved",
      () => fs.existsSync(`${plan.folder}/refer.toml`) && code.read("refer.toml").includes("nature-physics"),
    );
  },

  async untrusted(code) {
    await code.see(STATUS, "Restricted Mode");
    await code.see(".squiggly-error");
    await language(code, "Another troff");
    await code.command("Refer: Show Databases in Use");
    await code.see(".quick-input-list .monaco-list-row", "references.ref");
    await code.keys.press("Escape");
    await code.keys.press("F8");
    await code.see(NOTICE, "Only a trusted workspace can be typeset");
  },

  async pythonless(code) {
    await code.see(NOTICE, "needs Python 3.11 or later. Install it");
    fs.symlinkSync(plan.python, plan.link);
    await (await code.see(".notification-list-item .monaco-button", "Try Again")).click();
    await code.see(".squiggly-error");
  },
};

const plan = JSON.parse(process.argv[2]);
const code = await Workbench.open(plan);
try {
  await scenarios[plan.scenario](code);
} catch (error) {
  await code.page.screenshot({ path: `${plan.folder}/../failure.png` });
  throw error;
} finally {
  await code.browser.close();
}
