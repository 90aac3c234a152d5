import { type Markup, markup, shortened } from "./markup.js";
import type { DrawnGate, PathDrawing } from "./sections.js";

const STAGE_WIDTH = 150;
const LINE_HEIGHT = 16;
const NAME_ROOM = 20;

function stage({ type, net, sides }: DrawnGate, isSource = false): Markup {
  const height = 58 + LINE_HEIGHT * sides.length;
  const sideLines = sides.map(({ net, value, conflicts }, at) => {
    const y = 62 + LINE_HEIGHT * at;
    return markup`<g class="${conflicts ? "side conflict" : "side"}"><title>${net}: ${value}</title><path d="M12 ${y - 4}H6V38H18"/><text x="15" y="${y}">${shortened(net, NAME_ROOM - value.length)} <tspan class="value">${value}</tspan></text></g>`;
  });
  return markup`<svg width="${STAGE_WIDTH}" height="${height}" role="img" aria-label="${type} ${net}"><path class="wire" d="M${isSource ? 18 : 0} 28H${STAGE_WIDTH}"/><rect x="18" y="19" width="52" height="26" rx="${isSource ? 13 : 4}"/><text x="44" y="36" text-anchor="middle">${type}</text><text x="${STAGE_WIDTH - 2}" y="13" text-anchor="end" class="net"><title>${net}</title>${shortened(net, NAME_ROOM)}</text>${sideLines}</svg>`;
}

/** One small picture per gate, so that a long path wraps like a line of text. */
export function drawPath({ source, rising, gates, caption }: PathDrawing): Markup {
  const launch = stage({ type: rising ? "rise" : "fall", net: source, sides: [] }, true);
  return markup`<div class="path">${launch}${gates.map((gate) => stage(gate))}</div><p>${caption}</p>`;
}
