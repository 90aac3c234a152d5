import { colourOf } from "./colours.js";
import { formatCell, type Markup, markup } from "./markup.js";
import { drawPath } from "./path-drawing.js";
import type {
  BarsSection,
  Cell,
  FiguresSection,
  SharesSection,
  SourceSection,
  TableSection,
} from "./sections.js";

export function figureList({ figures }: FiguresSection): Markup {
  const items = figures.map(
    ([label, value]) => markup`<div><dt>${label}</dt><dd>${formatCell(value)}</dd></div>`,
  );
  return markup`<dl>${items}</dl>`;
}

export function shareBar({ shares }: SharesSection): Markup {
  const total = shares.reduce((sum, { count }) => sum + Number(count), 0);
  const parts = shares.map(({ name, count }, at) => ({
    name,
    count,
    colour: colourOf(name, at),
    percent: total > 0 ? (100 * Number(count)) / total : 0,
  }));
  const bar = parts.map(
    ({ colour, percent }) => markup`<i style="width:${percent}%;background:${colour}"></i>`,
  );
  const key = parts.map(
    ({ name, count, colour, percent }) =>
      markup`<li><i style="background:${colour}"></i>${name} <b>${formatCell(count)}</b> (${Number(percent.toPrecision(3))}%)</li>`,
  );
  return markup`<div class="bar">${bar}</div><ul class="key">${key}</ul>`;
}

export function barList({ bars }: BarsSection): Markup {
  const largest = bars.reduce((most, { count }) => Math.max(most, Number(count)), 1);
  const rows = bars.map(
    ({ name, count, remark }) =>
      markup`<li><span>${name}</span><b>${formatCell(count)}</b><span><i style="width:${(100 * Number(count)) / largest}%"></i></span><span class="remark">${remark}</span></li>`,
  );
  return markup`<ul class="bars">${rows}</ul>`;
}

function tableCell(cell: Cell): Markup {
  if (typeof cell === "string" || cell === undefined) return markup`<td>${cell}</td>`;
  return markup`<td data-number="${cell}">${formatCell(cell)}</td>`;
}

export function sortableTable({ columns, rows, drawings }: TableSection): Markup {
  const heads = columns.map((column) => markup`<th><button>${column}</button></th>`);
  const body = rows.map((cells, at) => {
    const drawing = drawings?.[at];
    if (!drawing) return markup`<tr>${cells.map(tableCell)}</tr>`;
    return markup`<tr tabindex="0">${cells.map(tableCell)}<template>${drawPath(drawing)}</template></tr>`;
  });
  return markup`<div class="table"><input type="search" placeholder="Search" aria-label="Search the table"><div class="scroll"><table><thead><tr>${heads}</tr></thead><tbody>${body}</tbody></table></div><div class="chosen" aria-live="polite"></div></div>`;
}

export function sourceListing({ text, marks }: SourceSection): Markup {
  const lines = text.split("\n").map((line, at) => {
    const mark = marks.find(({ from, to }) => from <= at + 1 && at + 1 <= to);
    const label = mark?.from === at + 1 ? markup`<em>${mark.label}</em>` : "";
    return mark ? markup`<li class="marked">${line}${label}</li>` : markup`<li>${line}</li>`;
  });
  return markup`<div class="scroll"><ol class="source">${lines}</ol></div>`;
}
