// Usage: node keyboard.mjs PLAN. Each line of input names a method of Workbench, and gets a line in answer.
import { createInterface } from "node:readline";
import { Workbench } from "./workbench.mjs";

const plan = JSON.parse(process.argv[2]);
const code = await Workbench.open(plan);
try {
  await code.see(".statusbar-item");
  for await (const line of createInterface({ input: process.stdin })) {
    const [method, ...parameters] = JSON.parse(line);
    try {
      const value = await code[method](...parameters);
      console.log(JSON.stringify(typeof value === "string" ? { value } : {}));
    } catch (error) {
      const picture = `${plan.folder}/../failure.png`;
      await code.screenshot(picture);
      console.log(JSON.stringify({ error: `${line}: ${error.message}\nSee ${picture}` }));
    }
  }
} finally {
  await code.browser.close();
}
