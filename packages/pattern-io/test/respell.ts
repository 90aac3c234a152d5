// Rewrites the STIL that we write in the other ways that the standard allows, none of which changes a cycle.
import type { Random } from "@atspeed/circuit";

type Respelling = (text: string, random: Random) => string;

const pick = <T>(random: Random, items: readonly T[]) => items[random.below(items.length)];
const PATTERN = /^Pattern "tests" \{\n([^]*)\}\n$/m;
const inPattern = (text: string, change: (body: string) => string) =>
  text.replace(PATTERN, (_, body) => `Pattern "tests" {\n${change(body)}}\n`);
const before = (text: string, keyword: string, added: string) =>
  text.replace(new RegExp(`^(?=${keyword} )`, "m"), () => `${added}\n`);
const inExec = (text: string, added: string) => text.replace(/^PatternExec \{/m, `$& ${added}`);
const inBurst = (text: string, added: string) => text.replace(/^PatternBurst "burst" \{/m, `$& ${added}`);
const TIME = /'([\d.]+)ns'/g;
const DATA = /(?<==)[01NZLHX][01NZLHX\s]*(?=;)/g;

function asNumber(values: string, random: Random) {
  const characters = [...new Set([...values, "N", "X"])].join("");
  const width = Math.ceil(Math.log2(characters.length));
  const bits = [...values]
    .map((value) => characters.indexOf(value).toString(2).padStart(width, "0"))
    .join("");
  if (random.below(2)) return `\\d${characters} \\l${values.length} ${BigInt(`0b${bits}`)}`;
  const digits = bits.match(/.{1,4}/g)!.map((four) => parseInt(four.padEnd(4, "0"), 2).toString(16));
  return `\\h${characters} \\l${values.length} ${digits.join("")} \\w`;
}

/** In the order in which they are applied: each may rely on the layout that those before it leave. */
export const RESPELLINGS: Record<string, Respelling> = {
  "repeats, numbers and line breaks in data": (text, random) =>
    inPattern(text, (body) =>
      body.replace(DATA, (data) => {
        const values = data.replace(/\s/g, "");
        const cut = random.below(values.length);
        return pick(random, [
          () => values.replace(/(.)\1+/g, (run, value) => ` \\r${run.length} ${value} `),
          () => `${values.slice(0, cut)} // ; } x\n${values.slice(cut)}`,
          () => asNumber(values, random),
        ])();
      }),
    ),
  "a percent sign where data is used once": (text) => text.replace(/("_po"=)\\r\d+ #/g, "$1%"),
  "a table chosen again in each shift": (text) => text.replace("Shift {", 'Shift { W "slow";'),
  "a shift that is no plain one": (text) => text.replace("Shift {", "Shift { C { }"),
  "a load through another procedure": (text) => {
    const handed = /Shift \{[^]*?\n {4}\}/.exec(text)?.[0].match(/"[^"]*"=#;/g) ?? [];
    if (handed.length === 0) return text;
    const outer = `"load_unload" { Call "inner" { ${handed.join(" ")} } }\n  "inner" {`;
    return text.replace(/(?<=^ {2})"load_unload" \{/m, () => outer);
  },
  "loops of one turn and break points": (text, random) =>
    text.replace(/^ {4}(?:"\w+": )?V \{[^\n]*\}$/gm, (vector) =>
      pick(random, [vector, `Loop 1 {${vector}} Loop 0 { V { } }`, `BreakPoint {${vector}} IddqTestPoint;`]),
    ),
  "times in other units and as expressions": (text, random) =>
    text.replace(TIME, (_, ns) =>
      pick(random, [
        `'${ns * 1000}ps'`,
        `'${ns}e-9'`,
        `' ${ns / 1000} us '`,
        `'(${ns}ns + 3ns) * 2 / 2 - 3ns'`,
        `'max(0ns, ${ns}ns) + 1/100MHz - 10ns'`,
        `'${ns}ns'`,
      ]),
    ),
  "times from a Spec": (text) => {
    const times: string[] = [];
    const named = text.replace(TIME, (_, ns) => `'t${times.push(ns)}'`);
    const variables = times.map((ns, at) => `t${at + 1} { Min '1ps'; Max '${ns}ns'; }`).join(" ");
    const decoys = times.map((_, at) => `Variable t${at + 1} { other = '7ns'; }`).join(" ");
    const selector = times.map((_, at) => `t${at + 1} Max;`).join(" ");
    const spec = `Spec { Category used { ${variables} } ${decoys} }\nSelector late { ${selector} }`;
    return inExec(before(named, "Timing", spec), "Category used; Selector late;");
  },
  "long names of events, windows and markers": (text) =>
    text
      .replaceAll(" D/U", " ForceDown/ForceUp")
      .replace(/('[^']*') L\/H\/X;/g, "open: $1 l/h/CompareUnknown; 'open + 0.001ns' X; '@ + 0ns' M;"),
  "an inherited table": (text) =>
    text.replace(
      /WaveformTable "slow" \{/,
      'WaveformTable "slow" { InheritWaveformTable base; }\n  WaveformTable base {',
    ),
  "named domains beside unused ones": (text) => {
    const decoys = `Timing unused { WaveformTable "slow" { Period '1ns'; } }
      Procedures unused { "load_unload" { Stop; } } MacroDefs unused { "test_setup" { Stop; } }
      SignalGroups unused { "_pi" = ''; "_po" = ''; }`;
    const kinds = ["SignalGroups", "Procedures", "MacroDefs"].filter((kind) => text.includes(`\n${kind} {`));
    const named = text.replace(/^(Timing|SignalGroups|Procedures|MacroDefs) \{/gm, "$1 used {");
    const chosen = inBurst(inExec(named, "Timing used;"), kinds.map((kind) => `${kind} used;`).join(" "));
    return before(chosen, "Pattern", decoys);
  },
  "supplies and signals that are no pins": (text) =>
    text.replace(/^Signals \{/m, "$& VDD Supply; internal[0..3] Pseudo { DefaultState U; }"),
  "user keywords": (text) =>
    inPattern(text, (body) => body.replace(/^ {2}Call /gm, "  Note a = b { c { d } ; }\n$&")).replace(
      /^STIL 1.0;/,
      'STIL 1.0 { Design 2005; }\nUserKeywords Note Fixed;\nNote { x = "}"; }\nPragma tool {* V { ; *}',
    ),
  "patterns in another order, in a burst of bursts": (text, random) => {
    const lines = PATTERN.exec(text)![1].split(/^(?= {2}"[^"]*": )/m);
    const cut = 1 + random.below(lines.length);
    const patterns = [`Pattern second {${lines.slice(cut).join("")}}`, "Pattern idle { Stop; }"];
    patterns.splice(random.below(3), 0, `Pattern "tests" {${lines.slice(0, cut).join("")}}`);
    const reordered = text
      .replace(PATTERN, () => patterns.join("\n"))
      .replace('PatList { "tests"; }', "PatList { inner; second { } }");
    return before(reordered, "PatternBurst", 'PatternBurst inner { PatList { "tests"; } }');
  },
  "long keywords, and names without quotes or in parts": (text) =>
    text
      .replace(/(?<=\s)V \{/g, "Vector {")
      .replace(/(?<=\s)C \{/g, "Condition{")
      .replace(/(?<=\s)W "/g, 'WaveformTable "')
      .replaceAll('Call "load_unload"', 'Call "load_"."unload"')
      .replace(/"(_pi|_clk|slow)"/g, "$1"),
  "comments and annotations": (text, random) =>
    text.replace(/(?<=[;}]) *\n/g, () =>
      pick(random, ["\n", ' /* " { */ ', " Ann {* } ' *}\r\n", " // V { '\n", "\t"]),
    ),
};
