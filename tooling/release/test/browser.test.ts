import { needs } from "@atspeed/testing";
import { build } from "esbuild";
import { chromium } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { exampleOf, libraries, root, run } from "./workspace.js";

test("every package but the runner runs its README example in a browser bundle", async (context) => {
  needs(context, "chromium");
  const browser = await chromium.launch({ executablePath: run("which", ["chromium"], root).trim() });
  onTestFinished(() => browser.close());
  for (const library of libraries.filter(({ name }) => name !== "@atspeed/runner")) {
    const { outputFiles } = await build({
      stdin: { contents: `${exampleOf(library)}\nwindow.finish("finished");`, resolveDir: library.folder },
      ...{ bundle: true, format: "esm", platform: "browser", write: false },
      // The WebAssembly solvers name Node's modules, but reach for them only under Node.
      external: ["node:*", "fs", "path", "module", "crypto"],
    });
    const page = await browser.newPage({ offline: true });
    const { promise, finish } = deferred();
    page.on("pageerror", finish);
    await page.exposeFunction("finish", finish);
    await page.addScriptTag({ type: "module", content: outputFiles[0].text });
    expect(await promise, library.name).toBe("finished");
    await page.close();
  }
});

function deferred() {
  let finish;
  const promise = new Promise((resolve) => (finish = resolve));
  return { promise, finish };
}
