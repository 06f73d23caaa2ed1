// VS Code in a browser, worked as a person would work it.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { setTimeout as pause } from "node:timers/promises";

const DEADLINE = 90_000;
const FIRST_SUGGESTION = ".suggest-widget.visible .monaco-list-row.focused";

export class Workbench {
  static async open({ tools, chromium, address, folder, file }) {
    const browser = await createRequire(`${tools}/`)("playwright-core").chromium.launch({
      executablePath: chromium,
      chromiumSandbox: process.getuid() !== 0,
      args: ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--disable-gpu", "--disable-quic"],
    });
    const deviceScaleFactor = process.env.SCREENSHOTS ? 1.5 : 1;
    const page = await browser.newPage({ viewport: { width: 1200, height: 720 }, deviceScaleFactor });
    page.setDefaultTimeout(DEADLINE);
    const payload = JSON.stringify(file ? [["openFile", `vscode-remote://${address}${folder}/${file}`]] : []);
    await page.goto(`http://${address}/?${new URLSearchParams({ folder, payload })}`);
    return Object.assign(new Workbench(), { browser, page, folder, keys: page.keyboard });
  }

  /** Waits for a visible element, with this text if any is given. */
  async see(selector, hasText) {
    const found = this.page.locator(selector, { hasText }).filter({ visible: true }).first();
    await found.waitFor();
    return found;
  }

  seeNo(selector) {
    return this.page.locator(selector).filter({ visible: true }).first().waitFor({ state: "hidden" });
  }

  async until(what, condition) {
    for (const end = Date.now() + DEADLINE; !(await condition()); await pause(50)) {
      if (Date.now() > end) throw new Error(`Never saw ${what}`);
    }
  }

  /** For what VS Code drops when it comes at the wrong moment, such as a hover during a redraw. */
  async repeat(action, selector, hasText) {
    const found = this.page.locator(selector, { hasText }).filter({ visible: true }).first();
    await this.until(`${selector} with ${hasText}`, async () => {
      await action();
      return found.waitFor({ timeout: 3000 }).then(
        () => true,
        () => false,
      );
    });
    return found;
  }

  async pick(text) {
    await (await this.see(".quick-input-list .monaco-list-row", text)).click();
  }

  async ask(text, row) {
    const typeIt = async () => {
      await this.keys.press("F1");
      await (await this.see(".quick-input-box input")).fill(text);
    };
    await (await this.repeat(typeIt, ".quick-input-list .monaco-list-row", row)).click();
  }

  command(title) {
    return this.ask(`>${title}`, title);
  }

  async openFile(name) {
    await this.ask(path.join(this.folder, name), name);
    // Its tab is there before its text, and keys that come between are lost.
    await this.see(`.monaco-editor.focused[data-uri$="/${name}"]`);
  }

  async goTo(line, column) {
    await this.ask(`:${line}:${column}`, `line ${line}`);
    await this.see(".statusbar-item", `Ln ${line}, Col ${column}`);
  }

  /** The editor draws a space as a no-break space. */
  async screen() {
    return (await this.page.locator("body").innerText()).replaceAll("\u00a0", " ");
  }

  editorText() {
    return this.page.locator(".editor-instance .view-lines").first().innerText();
  }

  press(key) {
    return this.keys.press(key);
  }

  type(text) {
    return this.keys.type(text);
  }

  async paste(text) {
    await this.page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
    await this.page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
    await this.keys.press("Control+v");
  }

  seeSuggestion(text) {
    return this.see(FIRST_SUGGESTION, text);
  }

  /** Asks afresh, since a list that opened by itself may be for fewer letters than are typed by now. */
  async suggest(text) {
    const ask = async () => {
      await this.keys.press("Escape");
      await this.page.locator(FIRST_SUGGESTION).waitFor({ state: "hidden" });
      await this.keys.press("Control+Space");
    };
    await this.repeat(ask, FIRST_SUGGESTION, text);
  }

  async fix(title) {
    const row = await this.repeat(() => this.keys.press("Control+."), ".action-widget .monaco-list-row", title);
    await this.until(`${title} chosen`, async () => {
      if ((await row.getAttribute("class")).includes("focused")) return true;
      await this.keys.press("ArrowDown");
      return false;
    });
    await this.keys.press("Enter");
  }

  async screenshot(file) {
    await this.page.screenshot({ path: file });
  }

  read(name) {
    return fs.readFileSync(path.join(this.folder, name), "utf8");
  }

  /** The editor draws only part of a buffer, so it is saved to be read. */
  async holds(name, text) {
    await this.until(JSON.stringify(text), async () => {
      await this.keys.press("Control+s");
      return this.read(name).includes(text);
    }).catch((error) => Promise.reject(new Error(`${error.message} in:\n${this.read(name)}`)));
  }

  /** Crops to some lines and a pop-up. Only `make screenshots` keeps any. */
  async photograph(name, first, last, popUp) {
    if (!process.env.SCREENSHOTS) return;
    const lines = await Promise.all(
      [first, last].map((number) => this.see(".line-numbers", new RegExp(`^${number}$`))),
    );
    const [top, bottom, box] = await Promise.all([...lines, popUp].map((each) => each.boundingBox()));
    const clip = {
      x: top.x,
      y: top.y,
      width: box.x + box.width + 12 - top.x,
      height: Math.max(bottom.y + bottom.height, box.y + box.height) - top.y,
    };
    await this.page.screenshot({
      path: path.join(process.env.SCREENSHOTS, `${name}.png`),
      clip,
      animations: "disabled",
    });
  }
}
