import type { TopLevelSpec } from "vega-lite";
import { colourOf, LINE_COLOUR } from "./colours.js";
import { Markup } from "./markup.js";
import type { CoverageSection, HistogramSection } from "./sections.js";

const FRAME = {
  width: 420,
  height: 200,
  background: "transparent",
  config: {
    font: "system-ui, sans-serif",
    view: { stroke: null },
    axis: { labelFontSize: 12, titleFontSize: 12, titleFontWeight: "normal", gridColor: "#e8ebef" },
    legend: { orient: "top", labelFontSize: 12, labelLimit: 0, columns: 3, title: null },
  },
} as const;

async function draw(spec: TopLevelSpec): Promise<Markup> {
  // These two take longer to load than most analyses take to run.
  const [{ parse, View }, { compile }] = await Promise.all([import("vega"), import("vega-lite")]);
  const view = new View(parse(compile(spec).spec), { renderer: "none" });
  try {
    return new Markup(await view.toSVG());
  } finally {
    view.finalize();
  }
}

export function coverageChart({ points }: CoverageSection): Promise<Markup> {
  return draw({
    ...FRAME,
    data: { values: [{ pairs: 0, coverage: 0 }, ...points.map((point) => ({ ...point }))] },
    mark: { type: "line", color: LINE_COLOUR },
    encoding: {
      x: { field: "pairs", type: "quantitative", title: "pairs applied", axis: { tickMinStep: 1 } },
      y: { field: "coverage", type: "quantitative", title: "fault coverage", axis: { format: ".3~p" } },
    },
  });
}

export function histogramChart({ bins, quantity }: HistogramSection): Promise<Markup> {
  const names = [...new Set(bins.map(({ name }) => name))];
  const heights = new Map<number, number>();
  const values = bins.map((bin) => {
    const low = heights.get(bin.from) ?? 0;
    heights.set(bin.from, low + bin.count);
    return { ...bin, low, high: low + bin.count };
  });
  // Few readers know the SI prefixes past tera.
  const format = Math.max(...heights.values()) < 1e15 ? "~s" : "~e";
  return draw({
    ...FRAME,
    data: { values },
    mark: { type: "rect", stroke: "white", strokeWidth: 0.5 },
    encoding: {
      x: {
        field: "from",
        type: "quantitative",
        title: quantity,
        scale: { zero: false, nice: false },
        axis: { grid: false },
      },
      x2: { field: "to" },
      y: { field: "low", type: "quantitative", title: "faults", axis: { format, tickMinStep: 1 } },
      y2: { field: "high" },
      color: { field: "name", type: "nominal", scale: { domain: names, range: names.map(colourOf) } },
    },
  });
}
