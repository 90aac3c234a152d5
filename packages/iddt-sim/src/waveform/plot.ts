import type { Limits } from "./detectors.js";
import type { Waveform } from "./waveform.js";
import { type Traces, tracesOf } from "./write.js";

const [WIDTH, HEIGHT] = [800, 400];
const [LEFT, RIGHT, TOP, BOTTOM] = [70, WIDTH - 24, 56, HEIGHT - 48];
const STROKES: Record<keyof Traces, string> = {
  good: 'stroke="#0072b2"',
  faulty: 'stroke="#d55e00" stroke-dasharray="6 3"',
  measured: 'stroke="#007a5a" stroke-dasharray="2 2"',
};

interface Axis {
  readonly ticks: number[];
  readonly place: (value: number) => number;
}

/** An axis with round ticks that covers 0 and all the values. */
function axisOver(series: readonly ArrayLike<number>[], from: number, to: number): Axis {
  let [least, most] = [0, 0];
  for (const values of series) {
    for (let i = 0; i < values.length; i++)
      [least, most] = [Math.min(least, values[i]), Math.max(most, values[i])];
  }
  if (most === least) most = 1;
  const rough = (most - least) / 8;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const [first, last] = [Math.floor(least / step), Math.ceil(most / step)];
  return {
    ticks: Array.from({ length: last - first + 1 }, (_, i) => Number(((first + i) * step).toPrecision(6))),
    place: (value) => Number((from + ((to - from) * (value / step - first)) / (last - first)).toFixed(1)),
  };
}

/** Of the points that share a column of pixels, only the first, the last and the extremes can be seen. */
function pointsOf({ time, current }: Waveform, x: Axis, y: Axis): string {
  if (time.length === 0) return `${LEFT},${y.place(0)} ${RIGHT},${y.place(0)}`;
  const points: string[] = [];
  for (let first = 0, end: number; first < time.length; first = end) {
    const column = Math.floor(x.place(time[first]));
    let [low, high] = [first, first];
    for (end = first + 1; end < time.length && Math.floor(x.place(time[end])) === column; end++) {
      if (current[end] < current[low]) low = end;
      if (current[end] > current[high]) high = end;
    }
    for (const point of new Set([first, Math.min(low, high), Math.max(low, high), end - 1])) {
      points.push(`${x.place(time[point])},${y.place(current[point])}`);
    }
  }
  return points.join(" ");
}

function escapeXml(text: string): string {
  return text
    .replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, " ")
    .replace(/[<>&"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

/** An SVG plot of the currents, with the limit on the pulse width where one is given. */
export function plotWaveforms(traces: Traces, options: { title?: string; limits?: Limits } = {}): string {
  const { title = "Transient supply current", limits } = options;
  const named = tracesOf(traces);
  const x = axisOver([...named.map(([, { time }]) => time), [limits?.pulseWidth ?? 0]], LEFT, RIGHT);
  const y = axisOver(
    named.map(([, { current }]) => current),
    BOTTOM,
    TOP,
  );
  const text = (atX: number, atY: number, anchor: string, content: string | number): string =>
    `<text x="${atX}" y="${atY}" text-anchor="${anchor}">${content}</text>`;
  const parts = [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}" viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" font-family="sans-serif" font-size="12">`,
    `<title>${escapeXml(title)}</title>`,
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="#fff"/>`,
    `<text x="${LEFT}" y="22" font-size="15">${escapeXml(title)}</text>`,
    ...x.ticks.map((tick) => `<path d="M${x.place(tick)} ${TOP}V${BOTTOM}" stroke="#e4e4e4"/>`),
    ...y.ticks.map((tick) => `<path d="M${LEFT} ${y.place(tick)}H${RIGHT}" stroke="#e4e4e4"/>`),
    ...x.ticks.map((tick) => text(x.place(tick), BOTTOM + 16, "middle", tick)),
    ...y.ticks.map((tick) => text(LEFT - 6, y.place(tick) + 4, "end", tick)),
    text((LEFT + RIGHT) / 2, HEIGHT - 10, "middle", "time from launch (ns)"),
    `<g transform="rotate(-90)">${text(-(TOP + BOTTOM) / 2, 18, "middle", "supply current (mA)")}</g>`,
  ];
  const legend = (slot: number, stroke: string, label: string): string =>
    `<path d="M${LEFT + 120 * slot} 40h24" ${stroke} stroke-width="2"/>${text(LEFT + 120 * slot + 30, 44, "start", label)}`;
  named.forEach(([name, waveform], slot) => {
    const points = pointsOf(waveform, x, y);
    parts.push(`<polyline points="${points}" fill="none" ${STROKES[name]} stroke-width="1.5"/>`);
    parts.push(legend(slot, STROKES[name], name));
  });
  if (limits) {
    parts.push(`<path d="M${x.place(limits.pulseWidth)} ${TOP}V${BOTTOM}" stroke="#555"/>`);
    parts.push(legend(named.length, 'stroke="#555"', "width limit"));
  }
  return `${parts.join("\n")}\n</svg>\n`;
}
