// What the rules of the language decide, seen through verdicts and dead code.
import type { Source } from "@atspeed/vhdl";
import { expect, test } from "vitest";
import { analyze, design } from "./helpers.js";

const IEEE = "library ieee; use ieee.std_logic_1164.all;";

/** Lines that end in `-- dead` must be the dead code, and no path may be unknown unless `unknown` says so. */
async function expectDead(
  text: string,
  { unknown = false, ...options }: { unknown?: boolean; top?: string } = {},
) {
  const result = await analyze(text, options);
  const marked = text.split("\n").flatMap((line, index) => (line.endsWith("-- dead") ? [index + 1] : []));
  const found = result.deadCode.flatMap(({ line, endLine }) =>
    Array.from({ length: endLine - line + 1 }, (_, offset) => line + offset),
  );
  expect([found, result.unknown > 0n]).toEqual([marked, unknown]);
  return result;
}

/** Statements that show a condition to hold always. */
const always = (condition: string) => `if ${condition} then\nnull;\nelse\nnull; -- dead\nend if;\n`;
const never = (condition: string) => `if ${condition} then\nnull; -- dead\nend if;\n`;
const sometimes = (condition: string) => `if ${condition} then\nnull;\nelse\nnull;\nend if;\n`;

test("an operator applies only to its own type, and only after its declaration", async () => {
  const declarations = `type level is range 0 to 7; variable l : level;
    function early (a : level) return boolean is begin return a + 0 = a; end;
    function "+" (a, b : level) return level is begin return 7; end;`;
  await expectDead(
    design(
      "i : in natural range 0 to 7",
      declarations,
      sometimes("i + i > 7") + always("l + 1 = 7") + always("early(l)") + always("1 + 1 = 2"),
    ),
  );
});

test("a use clause makes visible only what it names", async () => {
  await expectDead(`${IEEE} use ieee.std_logic_signed."<";
    entity e is port (a : in std_logic_vector(1 downto 0)); end; architecture r of e is begin process (a) begin
    ${sometimes('a < "00" and a = "10"')}${never('a > "01" and a = "00"')}${sometimes('a > "01" and a = "10"')} end process; end;`);
});

const STAGE = `entity stage is generic (mode : natural := 0); port (d : in bit_vector); end;
  architecture r of stage is begin process (d) begin case mode + d'length is
  when 2 =>\nnull;%0\nwhen 3 =>\nnull;%1\nwhen others =>\nnull;%2\nend case; end process; end;`;
const COMPONENT = "component part generic (size : natural := 1); port (d : in bit_vector); end component;";

test.for([
  ["", "u : entity work.stage generic map (1) port map (v);", [1]],
  ["", "u : entity work.stage port map (v); w : entity work.stage port map (d => v & v);", [0, 2]],
  [
    "component stage generic (mode : natural := 1); port (d : in bit_vector); end component;",
    "u : stage port map (v);",
    [1],
  ],
  [
    `${COMPONENT} for u : part use entity work.stage generic map (mode => size + 4);`,
    "u : part port map (v);",
    [2],
  ],
  [
    "",
    "g : for i in 0 to 1 generate u : entity work.stage generic map (i) port map (v); end generate;",
    [0, 1],
  ],
  [
    "",
    "g : case 2 generate when 1 => when others => u : entity work.stage port map (v); end; end generate;",
    [0],
  ],
] as const)("an instance gives generics and bounds: %#", async ([declarations, statements, live]) => {
  const stage = STAGE.replace(/%(\d)/g, (_, arm) =>
    (live as readonly number[]).includes(Number(arm)) ? "" : " -- dead",
  );
  const top = `entity top is end; architecture r of top is signal v : bit_vector(1 to 2); ${declarations} begin ${statements} end;`;
  await expectDead(`${stage}\n${top}`);
});

test("a configuration adds what it binds", async () => {
  await expectDead(
    `${STAGE.replace(/%1/, "").replace(/%\d/g, " -- dead")}
    entity top is end; architecture r of top is signal v : bit_vector(1 to 2); ${COMPONENT} begin u : part port map (v); end;
    configuration c of top is for r for u : part use entity work.stage generic map (mode => size); end for; end for; end;`,
    { top: "top" },
  );
});

test("libraries tell packages of one name apart, in any order of files", async () => {
  const sources: Source[] = [
    {
      text: `library a, b; entity e is end; architecture r of e is begin process begin\n${always("a.p.n < b.p.n")} wait; end process; end;`,
    },
    { text: "package p is constant n : integer := 1; end;", library: "a" },
    { text: "package body p is constant n : integer := 2; end;", library: "B" },
    { text: "package p is constant n : integer; end;", library: "b" },
  ];
  expect(await analyze(sources)).toMatchObject({ feasible: 1n, unknown: 0n, deadCode: [{ line: 5 }] });
  await expect(async () => analyze(sources.map(({ text }) => ({ text })))).rejects.toThrow("declared twice");
});

test("VHDL-2008", async () => {
  await expectDead(`context all_ieee is ${IEEE} use ieee.numeric_std.all; end;
    package boxes is generic (type item; size : positive); type box is array (1 to size) of item; end;
    package two is new work.boxes generic map (item => bit, size => 2);
    context work.all_ieee;
    entity e is port (a : in unsigned(1 downto 0); s : in std_logic; y : out bit); end;
    architecture r of e is
      type rows is array (natural range <>) of unsigned; type bus_t is record data : unsigned; end record;
      signal m : rows(0 to 1)(2 downto 0); signal b : bus_t(data(4 downto 0));
    begin /* a comment */ process (all) variable c : std_logic; variable v : a'subtype; begin
      (c, v) := ('0' & a) + 1; ${never('c and a ?= "0-"')}
      v := "01" when s else "10"; ${never("and v")}
      ${always("m(0)'length + b.data'length + work.two.box'length = 10")}
      case? v is when "0-" =>\nnull;\nwhen "-0" =>\nnull;\nwhen others =>\nnull; -- dead
      end case?; end process; end;`);
});

const BOUNDED =
  "function f (n : integer) return integer is begin if n > 9 then\nreturn 9;%\nend if; return n; end;";

test.for([
  ["k := f(a);", true],
  ["k := f(a); k := f(k + 9);", false],
  ["k := f(a); assert f(a + 9) > 0;", false],
  ["k := f(a); k := f(now / 1 ns);", false],
] as const)("a statement of a function is dead only if it is so in every use: %s", async ([body, isDead]) => {
  const text = design(
    "a : in natural range 0 to 7",
    `variable k : integer; ${BOUNDED.replace("%", isDead ? " -- dead" : "")}`,
    body,
  );
  await expectDead(text, { unknown: body.includes("now") });
});

test.for([
  ['procedure p (n : out integer) is begin end; attribute foreign of p : procedure is "c";', "p(k);"],
  ["impure function f return boolean is begin k := 1; return true; end;", "assert f;"],
  ["impure function f return boolean is begin k := 1; return true; end;", "if f then null; end if;"],
  ["type pointer is access integer; variable p : pointer;", "k := p.all;"],
  ["variable l : std.textio.line;", "std.textio.read(l, k);"],
])("what is not modelled may change a variable: %#", async ([declarations, statement]) => {
  const body = `if a = '1' then k := 0; ${statement}\n${sometimes("k = 1")} end if;`;
  const result = await expectDead(design("a : in bit", `variable k : integer; ${declarations}`, body), {
    unknown: true,
  });
  expect(result).toMatchObject({ feasible: 1n, infeasible: 0n });
});

test("a package that is not given may define a relation on vectors", async () => {
  const text = design("a : in std_logic_vector(1 downto 0)", "", sometimes("a < \"00\" and a(1) = '1'"));
  await expectDead(`library vendor; use vendor.arithmetic.all; ${text}`, { unknown: true });
});

test("a large memory leaves unknown only the paths that its words steer", async () => {
  const memory = "type words is array (0 to 4095) of unsigned(31 downto 0); variable m : words;";
  const ports = "i : in natural; d : in unsigned(31 downto 0); q : out unsigned(31 downto 0)";
  expect(
    await analyze(design(ports, memory, "if i > 4095 then m(i) := d; end if; q <= m(0);")),
  ).toMatchObject({ feasible: 1n, infeasible: 1n });
  expect(await analyze(design(ports, memory, "if m(0) = 3 then null; end if;"))).toMatchObject({
    unknown: 2n,
  });
});

test("signals are further inputs after a wait, except those that the process drives", async () => {
  const body = (signal: string) =>
    `wait until a = '1'; y <= '1';\nwait until a = '1'; if ${signal} = '1' then null; end if;`;
  const free = await analyze(design("a, b : in bit; y : inout bit", "", body("b")));
  expect(
    free.processes[0].segments[0].listed.map(({ witness }) => witness!["b after line 4"]).sort(),
  ).toEqual(["'0'", "'1'"]);
  expect(await analyze(design("a, b : in bit; y : inout bit", "", body("y")))).toMatchObject({ unknown: 2n });
});

test("a worst case counts the inside of functions, and says whether its witness reaches it", async () => {
  const square =
    "variable k : integer; function f (n : integer) return integer is begin if n > 5 then return n * n; end if; return n; end;";
  const worst = async (body: string, costs = {}) =>
    (
      await analyze(design("a : in natural range 0 to 7", square, body), {
        costs: { default: 0, "*": 10, ...costs },
      })
    ).processes[0].worstCase;

  const once = await worst("k := f(a);");
  expect(once).toMatchObject({ bound: 10, witnessCost: 10, isReached: true });
  expect(Number(once.path!.witness!.a)).toBeGreaterThan(5);
  expect(await worst("k := f(a);", { f: 3 })).toMatchObject({ bound: 3, isReached: true });
  expect(await worst("k := f(a / 2);")).toMatchObject({ bound: 0, structuralBound: 0 });
  expect(await worst("k := f(a) + f(7 - a);")).toMatchObject({ bound: 20, isReached: false });
  expect(await worst("for i in 0 to 7 loop if i = a then k := a * a; end if; end loop;")).toMatchObject({
    bound: 80,
    witnessCost: 10,
    isReached: false,
  });
  expect(await worst("k := now / 1 ns;")).toMatchObject({ omitsCode: true, isReached: false });
});

test("a process that needs too many gates is unknown", async () => {
  const text = design("a, b : in integer", "", never("a * b = 7 and a = 0"));
  expect(await analyze(text, { analysisBudgets: { summaryGates: 100 } })).toMatchObject({
    unknown: 2n,
    deadCode: [],
  });
});
