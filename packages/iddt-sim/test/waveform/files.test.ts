import { expect, test } from "vitest";
import {
  chargeOf,
  CurrentSimulator,
  parseWaveformCsv,
  plotWaveforms,
  type WaveformCsvOptions,
  writeVcd,
  writeWaveformCsv,
} from "../../src/index.js";
import { chain, netOf, pairOf } from "./circuits.js";

const simulator = new CurrentSimulator(chain);
const faulty = simulator.simulate(pairOf("R"), { kind: "open", net: netOf(chain, "b"), size: 1e5 }).waveform;
const { waveform: good, trains } = simulator.simulate(pairOf("R"));

test.for<[string, string, WaveformCsvOptions?]>([
  ["bare", "0,0\n1.5e-9,2.5e-3\n3e-9,0\n"],
  ["blanks", " 0  0\n 1.5e-9  2.5e-3\n 3e-9  0\n"],
  ["header lines", "Model,X 100\nSample Interval,1.5e-9\n\nTIME,CH1\n0,0\n1.5e-9,0.0025\n3e-9,0\n\n"],
  ["decimal commas", "Zeit;Kanal A\r\n(ns);(µA)\r\n\r\n0,0;0,0\r\n1,5;2500,0\r\n3,0;0,0\r\n"],
  ["quoted commas", '"t [ps]","i [mA]"\n"0","0"\n"1500","2,5"\n"3000","0"\n'],
  ["tabs", "\uFEFFtime_ns\ti_mA\n0\t0\n1,5\t2,5\n3\t0\n"],
  ["a shunt", "x-axis,1,2\nsecond,Volt,Volt\n0,9,0\n1.5e-9,9,0.125\n3e-9,9,0\n", { shunt: 50, channel: 2 }],
  [
    "numbered samples",
    "X,CH1,Start,Increment,\nSequence,Volt,0,1.5e-9,\n0,0,\n1,0.025,\n2,0,\n",
    { shunt: 10 },
  ],
  ["settings beside", "Record Length,3,,0,0,\nVertical Units,mA,,1.5e-9,2.5,\n,,,3e-9,0,\n"],
  ["units after a space", "Time ns,Current （mA）\n0,0\n1.5,2.5\n3,0\n"],
  [
    "numbers before the times",
    ";Sample rate,2e+09\nSample,Time(S),CH1(V)\n0,0,0\n1,1.5e-9,0.125\n2,3e-9,0\n",
    { shunt: 50 },
  ],
  ["a voltage before the current", "Time (ns),CH1 (V),CH2 (mA)\n0,1,0\n1.5,1,2.5\n3,1,0\n"],
  ["units between blanks", "# Time (ns)  Current (mA)\n0 0\n1.5 2.5\n# a remark\n3 0\n"],
  [
    "ngspice's wrdata",
    " time v(out) time i(vdd)\n 0 1 0 0\n 1e-9 1 1.5e-9 -2.5e-3\n 2e-9 1 3e-9 0\n",
    { invert: true },
  ],
  [
    "ngspice's print, in pages",
    "Index   time   vdd#branch\n-----\n0\t0\t0\t\n1\t1.5e-9\t-2.5e-3\t\n\f\nIndex   time   vdd#branch\n-----\n2\t3e-9\t0\t\n",
    { invert: true },
  ],
  ["the times last", "i (mA),t (ns)\n0,0\n2.5,1.5\n0,3\n"],
  ["offsets", "in ns;C1 in mA\n10;1\n11.5;3.5\n13;1\n", { launch: 10, baseline: 1 }],
])("reads a CSV with %s", ([, source, options]) => {
  const { time, current } = parseWaveformCsv(source, { ...options, onDoubt: expect.unreachable });
  expect([...time, ...current].map((value) => Number(value.toFixed(9)) + 0)).toEqual([0, 1.5, 3, 0, 2.5, 0]);
});

test.for([
  ["t,i\n0,0\n1,oops\n", /w\.csv:3: the value for channel 1 "oops" is not a finite number/],
  ["t,i\n0,inf\n1,0\n2,0\n", /w\.csv:2: .*clipped/],
  ["t,i\n0,0\n2,1\n1,0\n", /w\.csv:4: the time goes backwards/],
  ["t,i\n0,0\n1\n", /w\.csv:3: the row has no value/],
  ["s,V\n0,0\n1,1\n", /in V\. Give the shunt/],
  ["Time (ns),i\nn/a,0\n1,1\n2,0\n", /w\.csv:2: the time "n\/a"/],
  ["t,i\n0,0\n1,1\n#DIV/0!,9\n3,0\n", /w\.csv:4: the time "#DIV\/0!"/],
  ["Sample,CH1 (mA)\n0,0\n1,1\n", /numbers the samples, and no column is headed as times/],
  ["t,i\n0,1\n", /span no time/],
  ["t,i\n", /no row holds a time and a value/],
] as const)("refuses %j", ([text, message]) => {
  expect(() => parseWaveformCsv(text, { file: "w.csv" })).toThrow(message);
});

test.for([
  ["two currents", "t,a (mA),b (mA)\n0,0,0\n1,1,1\n", 'channels 1 "a (mA)", 2 "b (mA)" could be'],
  ["two unnamed columns", "0,0,0\n1,1,2\n", "channels 1, 2 could be"],
  ["a negative current", "time i(vdd)\n0 0\n1 -1\n2 0\n", "flows the wrong way"],
  ["a pulse that dips from an offset", "t,i\n0,5\n1,1\n2,5\n", "flows the wrong way"],
])("doubts %s", ([, text, reason]) => {
  const doubts: string[] = [];
  parseWaveformCsv(text, { onDoubt: (message) => doubts.push(message) });
  expect(doubts).toEqual([expect.stringContaining(reason)]);
});

test.for(["time v(out) time idd\n", ""])(
  "never takes ngspice's second column of times for values: %j",
  (heading) => {
    const text = `${heading}0 1 0 0\n1 1 1 5\n2 1 2 0\n`;
    expect(() => parseWaveformCsv(text, { channel: 2 })).toThrow(
      /channel 2 holds times. Choose one of the channels 1.*, 3/,
    );
    expect(chargeOf(parseWaveformCsv(text, { channel: 3, timeUnit: "ns", valueUnit: "mA" }))).toBe(5);
  },
);

test("says which units it assumes", () => {
  const warnings: string[] = [];
  parseWaveformCsv("Time,Channel A\n0,0\n1,1\n", { onWarning: (message) => warnings.push(message) });
  expect(warnings.join()).toMatch(/times: taking s.*values: taking A/);
});

test("its own CSV reads back with the same charges", () => {
  const text = [...writeWaveformCsv({ good, faulty })].join("");
  expect(text).toMatch(/^time \(ns\),good \(mA\),faulty \(mA\)\n-0.025,0,0\n/);
  expect(chargeOf(parseWaveformCsv(text))).toBeCloseTo(chargeOf(good), 10);
  expect(chargeOf(parseWaveformCsv(text, { channel: 2 }))).toBeCloseTo(chargeOf(faulty), 10);
});

test("a VCD has each change at its time after the launch, and each name as one token", () => {
  const renamed = { ...chain, netNames: ["a", "$end", "c d", "d", "e"] };
  const text = [...writeVcd(renamed, trains, { good })].join("");
  expect(text).toContain('$var wire 1 " %24end $end\n$var wire 1 # c%20d $end');
  const tickOf = (change: string) =>
    Number([...text.slice(0, text.lastIndexOf(`\n${change}\n`)).matchAll(/^#(\d+)/gm)].at(-1)![1]);
  expect(tickOf("1%") - tickOf("1&")).toBe(200_000);
  const ticks = [...text.matchAll(/^#(\d+)$/gm)].map(([, tick]) => Number(tick));
  expect(ticks).toEqual([...new Set(ticks)].sort((a, b) => a - b));
});

test("a plot keeps its title text, and stays small for a long capture without losing a spike", () => {
  const time = Float64Array.from({ length: 100_000 }, (_, i) => i / 1e5);
  const measured = { time, current: time.map((_, i) => (i === 54_321 ? 8 : 0)) };
  const svg = plotWaveforms({ good, faulty, measured }, { title: "<script>&" });
  expect(svg).not.toMatch(/<script|NaN/);
  expect(svg.match(/<polyline/g)).toHaveLength(3);
  expect(svg).toMatch(/\d,56 /);
  expect(svg.length).toBeLessThan(40_000);
});
