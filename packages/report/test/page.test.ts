import { execFileSync } from "node:child_process";
import { needs } from "@atspeed/testing";
import { chromium } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { renderReport } from "../src/index.js";

const ODD = `</script></template><img src=x onerror="document.title='ran'">&amp;'`;
const drawing = (source) => ({
  source,
  rising: true,
  caption: `through ${source}`,
  gates: [{ type: "NAND", net: ODD, sides: [{ net: `side_of_${source}`, value: "1", conflicts: true }] }],
});

const cell = (name, port = "clk", edge = "rise") => ({ name, kind: "flip-flop", clock: { port, edge } });
const broken = { severity: "error", rule: ODD, message: ODD };

const report = {
  title: ODD,
  subtitle: ODD,
  sections: [
    { kind: "figures", title: ODD, note: ODD, figures: [[ODD, 197886883476589874476n]] },
    {
      kind: "shares",
      title: "Classes",
      shares: [
        { name: ODD, count: 3n },
        { name: "untestable", count: 1 },
      ],
    },
    { kind: "bars", title: "Losses", bars: [{ name: ODD, count: 2n, remark: ODD }] },
    {
      kind: "chains",
      title: "Chains",
      chains: [{ scanIn: ODD, cells: [{ ...cell(ODD, ODD), problem: broken }] }],
    },
    { kind: "coverage", title: "Coverage", points: [{ pairs: 4, coverage: 0.5 }] },
    { kind: "histogram", title: "Lengths", quantity: ODD, bins: [{ from: 1, to: 2, name: ODD, count: 5 }] },
    {
      kind: "table",
      title: "Paths",
      columns: ["from", "length"],
      rows: [
        ["a", 10],
        ["b", 9],
        [ODD, 100],
      ],
      drawings: ["a", "b", ODD].map(drawing),
    },
    { kind: "picture", title: ODD, svg: `<svg xmlns="http://www.w3.org/2000/svg" width="7" height="7"/>` },
    {
      kind: "source",
      title: "Source",
      text: `one\n${ODD}\nthree`,
      marks: [{ from: 2, to: 2, label: "dead" }],
    },
  ],
};

test("in a browser, names stay text and the table sorts, searches and draws", async (context) => {
  needs(context, "chromium");
  const executablePath = execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  const browser = await chromium.launch({ executablePath });
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ offline: true });
  const problems = [];
  page.on("pageerror", (error) => problems.push(error));
  page.on("request", (request) => request.url().startsWith("data:") || problems.push(request.url()));
  await page.setContent(await renderReport(report));

  expect(await page.title()).toBe(ODD);
  expect(
    await page.locator("img").evaluateAll((images) => images.map((image) => image.naturalWidth)),
  ).toEqual([7]);
  expect(await page.locator("dd").textContent()).toBe("197,886,883,476,589,874,476");
  expect(await page.locator(".marked").textContent()).toBe(`${ODD}dead`);
  expect(await page.locator("section > svg").count()).toBe(2);

  expect(await page.locator(".cell.error").getAttribute("title")).toBe(`${ODD}: ${ODD}`);
  expect(await page.locator(".chain .port").allTextContents()).toEqual([ODD, "no output"]);

  const firstColumn = () => page.locator("tbody tr:visible td:first-child").allTextContents();
  await page.getByRole("button", { name: "length" }).click();
  expect(await firstColumn()).toEqual(["b", "a", ODD]);
  await page.getByRole("searchbox").fill("side_of_b");
  expect(await firstColumn()).toEqual(["b"]);
  await page.locator("tbody tr:visible").click();
  expect(await page.locator(".chosen p").textContent()).toBe("through b");
  expect(await page.locator(".chosen .conflict").count()).toBe(1);
  expect(problems).toEqual([]);
});

test("nothing to show is no reason for NaN", async () => {
  const sections = [
    { kind: "shares", title: "", shares: [{ name: "detected", count: 0n }] },
    { kind: "bars", title: "", bars: [{ name: "latch", count: 0 }] },
    { kind: "coverage", title: "", points: [] },
    { kind: "histogram", title: "", quantity: "length", bins: [] },
  ];
  expect(await renderReport({ title: "empty", sections })).not.toContain("NaN");
});

test("a long chain is a few boxes, and its break is among them", async () => {
  const labelsOf = async (cells) => {
    const page = await renderReport({
      title: "",
      sections: [{ kind: "chains", title: "", chains: [{ cells }] }],
    });
    return [...page.matchAll(/<b>(.*?)<\/b>/g)].map(([, label]) => label);
  };
  const cells = Array.from({ length: 100_000 }, (_, at) => cell(`f${at}`, "clk", at < 10 ? "fall" : "rise"));
  cells[70_000].problem = broken;
  expect(await labelsOf(cells)).toEqual(["10 cells", "69,990 cells", "f70000", "29,999 cells"]);

  cells.forEach(({ clock }, at) => (clock.port = `clk${at % 2}`));
  expect((await labelsOf(cells)).slice(21)).toEqual([
    "f21",
    "69,978 more",
    "f70000",
    "29,998 more",
    "f99999",
  ]);
});
