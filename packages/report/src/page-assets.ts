export const STYLE = `
body { font: 15px/1.45 system-ui, sans-serif; color: #1c2530; background: #f4f6f8; max-width: 1100px; margin: 0 auto; padding: 20px; }
h1 { font-size: 24px; margin: 0; } h2 { font-size: 16px; margin: 0 0 8px; }
h1, dd, p { overflow-wrap: anywhere; }
header p, .note { color: #56616e; margin: 2px 0 12px; }
main { display: flex; flex-wrap: wrap; gap: 14px; }
section { flex: 1 1 100%; min-width: 0; background: #fff; border: 1px solid #dde2e8; border-radius: 8px; padding: 14px 18px; box-sizing: border-box; }
section.coverage, section.histogram { flex-basis: 480px; }
section > svg, img { max-width: 100%; height: auto; }
dl { display: flex; flex-wrap: wrap; gap: 10px 32px; margin: 0; } dt { color: #56616e; font-size: 13px; } dd { margin: 0; font-size: 19px; }
.bar { display: flex; height: 22px; border-radius: 4px; overflow: hidden; }
.key { display: flex; flex-wrap: wrap; gap: 4px 22px; list-style: none; padding: 0; margin: 8px 0 0; }
.key i { display: inline-block; width: 11px; height: 11px; margin-right: 6px; border-radius: 2px; }
input { font: inherit; padding: 4px 8px; margin-bottom: 8px; border: 1px solid #c5ccd5; border-radius: 4px; }
.scroll { max-height: 280px; overflow: auto; } section.source .scroll, pre.scroll { max-height: 640px; }
table { border-collapse: collapse; width: 100%; font-size: 14px; }
th { position: sticky; top: 0; background: #eef1f5; text-align: left; } th button { all: unset; cursor: pointer; }
th button:focus-visible { outline: auto; }
th[aria-sort="ascending"] button::after { content: " ▲"; } th[aria-sort="descending"] button::after { content: " ▼"; }
td, th { padding: 3px 10px; border-bottom: 1px solid #eef1f5; font-variant-numeric: tabular-nums; }
tr[tabindex] { cursor: pointer; } tr[aria-current] { background: #dcedf9; }
.path { display: flex; flex-wrap: wrap; align-items: flex-start; row-gap: 8px; margin-top: 14px; font: 11px ui-monospace, monospace; }
.path rect { fill: #fff; stroke: #0072b2; stroke-width: 1.5; } .wire { stroke: #0072b2; stroke-width: 3; } .net { fill: #0072b2; }
.side path { fill: none; stroke: #8a94a0; } .value { font-weight: bold; }
.conflict path { stroke: #c23b00; stroke-width: 2; } .conflict text { fill: #c23b00; font-weight: bold; }
ul.bars { display: grid; grid-template-columns: fit-content(35%) auto minmax(60px, 1fr) fit-content(45%); gap: 4px 14px; align-items: center; list-style: none; margin: 0; padding: 0; font-size: 14px; }
ul.bars li { display: contents; } ul.bars b { text-align: right; } ul.bars span { overflow-wrap: anywhere; } .remark { color: #56616e; }
ul.bars i { display: block; height: 12px; min-width: 2px; border-radius: 2px; background: #e69f00; }
section.chains .key { margin: 0 0 10px; font-size: 13px; }
.chain { display: flex; flex-wrap: wrap; align-items: center; row-gap: 6px; list-style: none; margin: 0; padding: 6px 0; border-top: 1px solid #eef1f5; font: 12px ui-monospace, monospace; }
.chain li { position: relative; margin-right: 18px; padding: 3px 8px; overflow-wrap: anywhere; }
.chain li:not(:last-child)::after { content: ""; position: absolute; left: 100%; top: 50%; width: 19px; border-top: 2px solid #8a94a0; }
.chain .port { background: #eef1f5; border-radius: 12px; } .chain .open { background: #fde3d5; color: #c23b00; }
.cell { border: 1px solid #8a94a0; border-radius: 3px; box-shadow: inset 5px 0 var(--clock); } .chain li.cell { padding-left: 12px; }
.cell > * { display: block; } .cell span { color: #56616e; } .cell em { font-style: normal; font-weight: bold; }
.cell.latch { border-style: dashed; border-radius: 9px; } .cell.mixed { border-style: dotted; }
.cell.warning { background: #fff4dc; } .cell.error { background: #fde3d5; border-color: #c23b00; } .cell.error em { color: #c23b00; }
pre { font: 13px/1.35 ui-monospace, monospace; margin: 0; }
ol.source { font: 13px/1.35 ui-monospace, monospace; white-space: pre; margin: 0; padding-left: 6ch; }
ol.source li::marker { color: #8a94a0; } .marked { background: #fde3d5; } .marked em { color: #c23b00; margin-left: 3ch; }
`;

/** Sorts, searches and chooses rows. It moves and copies nodes, and never turns text into markup. */
export const SCRIPT = `
for (const listing of document.querySelectorAll("section.source .scroll")) {
  const first = listing.querySelector(".marked");
  if (first) listing.scrollTop = first.offsetTop - listing.offsetTop - listing.clientHeight / 2;
}
for (const block of document.querySelectorAll("div.table")) {
  const body = block.querySelector("tbody");
  const rows = [...body.rows];
  const drawingOf = (row) => row.querySelector("template")?.content;
  block.querySelector("input").addEventListener("input", ({ target }) => {
    const wanted = target.value.toLowerCase();
    for (const row of rows) {
      const text = [...row.cells].map((cell) => cell.textContent).join(" ") + " " + (drawingOf(row)?.textContent ?? "");
      row.hidden = !text.toLowerCase().includes(wanted);
    }
  });
  const heads = [...block.querySelectorAll("th")];
  heads.forEach((head, column) => head.addEventListener("click", () => {
    const sign = head.ariaSort === "ascending" ? -1 : 1;
    for (const other of heads) other.ariaSort = null;
    head.ariaSort = sign > 0 ? "ascending" : "descending";
    const compare = (a, b) => a.dataset.number && b.dataset.number
      ? a.dataset.number - b.dataset.number
      : a.textContent.localeCompare(b.textContent, "en", { numeric: true });
    body.append(...rows.sort((a, b) => sign * compare(a.cells[column], b.cells[column])));
  }));
  const choose = (row) => {
    if (!row || !drawingOf(row)) return;
    for (const other of rows) other.ariaCurrent = other === row ? "true" : null;
    block.querySelector(".chosen").replaceChildren(drawingOf(row).cloneNode(true));
  };
  body.addEventListener("click", ({ target }) => choose(target.closest("tr")));
  body.addEventListener("keydown", ({ target, key }) => key === "Enter" && choose(target));
  choose(rows[0]);
}
`;
