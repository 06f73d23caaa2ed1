// Usage: node preview.mjs PLAN. The scenarios of test_preview.py.
import assert from "node:assert/strict";
import path from "node:path";
import { Workbench } from "./workbench.mjs";

async function openPreview(code) {
  await code.see("#refer-ls\\.refer-ls\\.databases");
  await code.command("Refer: Open Preview to the Side");
  const frame = code.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  const see = (selector, hasText) => frame.locator(selector, { hasText }).first().waitFor();
  return { frame, see };
}

async function typeLine(code, line, text) {
  await code.keys.press("Control+1");
  await code.goTo(line, 1);
  await code.keys.press("Shift+End");
  await code.keys.type(text);
  await code.keys.press("Escape");
  await code.keys.press("Control+s");
}

const scenarios = {
  async beside(code) {
    const { frame, see } = await openPreview(code);
    await see(".textLayer", "Kernighan");
    const inkedPixels = (canvas) =>
      canvas
        .getContext("2d")
        .getImageData(0, 0, canvas.width, canvas.height)
        .data.filter((value, at) => at % 4 === 0 && value < 128).length;
    await code.until("ink", async () => (await frame.locator("canvas").first().evaluate(inkedPixels)) > 500);
    if (process.env.SCREENSHOTS) {
      await code.keys.press("Control+b");
      await frame.locator("#larger").click({ clickCount: 2 });
      await frame.locator("#pages").evaluate((pages) => pages.scrollTo((pages.scrollWidth - pages.clientWidth) / 2 - 4, 70));
      await code.keys.press("Control+1");
      await code.page.mouse.move(20, 500);
      await code.page.waitForTimeout(3000);
      await code.screenshot(path.join(process.env.SCREENSHOTS, "preview.png"));
    }
  },

  async following(code) {
    const { frame, see } = await openPreview(code);
    await see("#page", "Page 1 of 4");
    await frame.locator("#larger").click({ clickCount: 3 });

    await code.keys.press("Control+1");
    await code.goTo(32, 1);
    await code.command("Refer: Show Heading in Preview");
    await see("#page", "Page 3 of 4");

    const view = async () => [
      await frame.locator("#zoom").innerText(),
      await frame.locator("#pages").evaluate((pages) => Math.round(pages.scrollTop)),
    ];
    const before = await view();
    await typeLine(code, 32, "Fresh words in \\fZa bad font.");
    await see(".textLayer", "Fresh words");
    await see("#status", "1 problem");
    await code.see(".squiggly-warning");
    assert.deepEqual(await view(), before);

    await typeLine(code, 32, ".ab enough");
    await see("#status.failure", "troff failed: enough");
    await see(".textLayer", "Fresh words");
  },

  async untrusted(code) {
    await code.see(".squiggly-error");
    await typeLine(code, 2, "Saved again.");
    await code.holds("paper.ms", "Saved again.");
    await code.page.waitForTimeout(1000);
  },
};

const plan = JSON.parse(process.argv[2]);
const code = await Workbench.open(plan);
code.page.on("console", (message) => message.type() === "error" && console.error(message.text()));
try {
  await scenarios[plan.scenario](code);
} catch (error) {
  await code.screenshot(`${plan.folder}/../failure.png`);
  throw error;
} finally {
  await code.browser.close();
}
