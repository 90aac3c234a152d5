import { barList, figureList, shareBar, sortableTable, sourceListing } from "./blocks.js";
import { drawChains } from "./chain-drawing.js";
import { coverageChart, histogramChart } from "./charts.js";
import { Markup, markup } from "./markup.js";
import { SCRIPT, STYLE } from "./page-assets.js";
import type { Report, Section } from "./sections.js";

/** The page can load nothing from anywhere, whatever it holds. */
const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

const NOTHING = markup`<p>Nothing to show.</p>`;

function contentOf(section: Section): Markup | Promise<Markup> {
  switch (section.kind) {
    case "figures":
      return figureList(section);
    case "shares":
      return shareBar(section);
    case "bars":
      return section.bars.length > 0 ? barList(section) : NOTHING;
    case "chains":
      return section.chains.length > 0 ? drawChains(section) : NOTHING;
    case "coverage":
      return section.points.length > 0 ? coverageChart(section) : NOTHING;
    case "histogram":
      return section.bins.length > 0 ? histogramChart(section) : NOTHING;
    case "table":
      return sortableTable(section);
    case "picture":
      return markup`<img alt="${section.title}" src="data:image/svg+xml,${encodeURIComponent(section.svg)}">`;
    case "source":
      return sourceListing(section);
    case "text":
      return markup`<pre class="scroll">${section.text}</pre>`;
  }
}

/** One HTML page that works offline. Every name and note in the report stays text. */
export async function renderReport({ title, subtitle, sections }: Report): Promise<string> {
  const blocks: Markup[] = [];
  for (const section of sections) {
    const note = section.note === undefined ? "" : markup`<p class="note">${section.note}</p>`;
    blocks.push(
      markup`<section class="${section.kind}"><h2>${section.title}</h2>${note}${await contentOf(section)}</section>\n`,
    );
  }
  return markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${new Markup(STYLE)}</style>
<header><h1>${title}</h1><p>${subtitle}</p></header>
<main>
${blocks}</main>
<script>${new Markup(SCRIPT)}</script>
</html>
`.text;
}
