import { spawnSync } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { needs } from "@atspeed/testing";
import { expect, test } from "vitest";
import { atspeed, atspeedError, atspeedJson, bin, example, scratch } from "./cli.js";

/** A copy of the example flow, and a shell in it that knows `atspeed`. */
function flowFolder() {
  const path = scratch();
  cpSync(example("flow"), path("."), { recursive: true });
  const env = { ...process.env, NODE: process.execPath, BIN: bin };
  const shell = (lines: string) =>
    spawnSync("bash", ["-ec", `atspeed() { "$NODE" "$BIN" "$@"; }\n${lines}`], {
      cwd: path("."),
      env,
      encoding: "utf8",
    });
  return { path, shell };
}

test("the guide runs as written", (context) => {
  needs(context, "yosys", "iverilog");
  const { shell } = flowFolder();
  const guide = readFileSync(example("../docs/guide.md"), "utf8");
  const steps = [...guide.matchAll(/```sh\n([^]*?)```/g)].map(([, lines]) => shell(lines));
  expect(
    steps.map(({ status }) => status),
    steps.map(({ stderr }) => stderr).join(""),
  ).toEqual([0, 0, 1, 0, 0, 1]);
  expect(steps[0].stdout).toMatch(/^Stuck-at coverage +100.00%/m);
  for (const passing of [steps[1], steps[4]]) expect(passing.stdout).toMatch(/^PASS: [1-9]\d+ patterns/m);
  for (const failing of [steps[2], steps[5]])
    expect(failing.stdout).toMatch(/^pattern \d+: .* gives[^]*FAIL/);
  expect(steps[3].stdout).toMatch(/^Mismatches +0$/m);
});

test.for(["capture", "shift"])(
  "a test launched on %s fails when its path is too slow, and only then",
  (launch, context) => {
    needs(context, "iverilog");
    const { path, shell } = flowFolder();
    expect(
      shell("atspeed scan mac_gates.v --liberty cells.lib --launch-groups 0 -o mac_netlist.v").status,
    ).toBe(0);
    const design = [
      path("mac_netlist.v"),
      "--liberty",
      path("cells.lib"),
      "--launch",
      launch,
      "--sensitization",
      "robust",
    ];
    const [{ pins, launch: direction }] = atspeedJson(
      "paths",
      ...design,
      "--longest",
      "1",
      "--testable",
    ).paths;
    const points = pins.map(
      (pin: string, at: number) => `${pin} ${at > 0 ? "" : /^ris/.test(direction) ? "^" : "v"};`,
    );
    writeFileSync(path("one.paths"), `$path { $transition { ${points.join(" ")} } }`);
    const made = atspeedJson(
      "atpg",
      ...design,
      "--paths",
      path("one.paths"),
      "--period",
      "30",
      "--testbench",
      path("tb.v"),
    );
    expect(made).toMatchObject({ targeted: "1", pairs: 1 });

    // The delay is spread over the path's gates, so that no one of them is slow by itself.
    const gates = pins.filter((pin: string) => pin.endsWith("/Y")).map((pin: string) => pin.slice(0, -2));
    expect(gates.length).toBeGreaterThan(4);
    const simulate = (total: number) => {
      const delays = gates.map(
        (gate: string) => `defparam atspeed_testbench.dut.\\${gate} .DELAY = ${total / gates.length};`,
      );
      writeFileSync(path("defect.v"), `module defect; ${delays.join(" ")} endmodule\n`);
      return shell("iverilog -s atspeed_testbench -s defect tb.v mac_netlist.v cells.v defect.v && vvp a.out")
        .stdout;
    };
    expect(simulate(27)).toContain("PASS");
    expect(simulate(31)).toContain("FAIL");
  },
);

test("STIL for a .bench circuit reads back to the same pattern file", () => {
  const [path, counter] = [scratch(), example("counter.bench")];
  atspeedJson("atpg", counter, "--launch", "shift", "--fill", "x", "-o", path("a.pat"));
  atspeedJson("export", counter, path("a.pat"), "--launch", "shift", "-o", path("a.stil.gz"));
  expect(atspeedJson("export", counter, path("a.stil.gz"), "-o", path("b.pat")).mismatches).toBe(0);
  expect(readFileSync(path("b.pat"), "utf8")).toBe(readFileSync(path("a.pat"), "utf8"));
});

test("a wrong expected value in STIL gives status 1", () => {
  const [path, counter] = [scratch(), example("counter.bench")];
  atspeedJson("atpg", counter, "--model", "stuck-at", "-o", path("a.stil"));
  writeFileSync(path("a.stil"), readFileSync(path("a.stil"), "utf8").replace('"scan_out"=L', '"scan_out"=H'));
  const { status, stdout } = atspeed("grade", counter, path("a.stil"), "--model", "stuck-at", "--json");
  expect([status, JSON.parse(stdout).mismatches]).toEqual([1, 1]);
});

test("what a tester could not apply is refused before the run", () => {
  const path = scratch();
  expect(
    atspeedError("atpg", example("counter.bench"), "--launch", "enhanced", "-o", path("a.stil")),
  ).toContain("--launch capture");
  expect(atspeedError("atpg", example("adder4.bench"), "--testbench", path("tb.v"))).toContain(
    "needs a Verilog netlist",
  );
});

test.for(["capture", "shift"])(
  "--input-launch adds to %s the faults that need no launch clock",
  (launch, context) => {
    needs(context, "iverilog");
    const { path, shell } = flowFolder();
    // A capture leaves p and q alike, and the gate passes `a` only while they differ.
    writeFileSync(
      path("gate.v"),
      `module top (input clk, se, si, a, output y, so); wire p, q, r;
    SDFF f0 (.CK(clk), .RN(1'b1), .SE(se), .SI(si), .D(a), .Q(p));
    SDFF f1 (.CK(clk), .RN(1'b1), .SE(se), .SI(p), .D(a), .Q(q));
    XOR2 u0 (.A(p), .B(q), .Y(r)); NAND2 u1 (.A(r), .B(a), .Y(y)); BUF u2 (.A(q), .Y(so)); endmodule\n`,
    );
    const design = [
      path("gate.v"),
      "--liberty",
      path("cells.lib"),
      "--model",
      "transition",
      "--launch",
      launch,
    ];
    const plain = atspeedJson("atpg", ...design);
    const both = atspeedJson(
      "atpg",
      ...design,
      "--input-launch",
      "-o",
      path("a.stil"),
      "--testbench",
      path("tb.v"),
    );
    expect(both.detected - plain.detected).toBeGreaterThanOrEqual(launch === "capture" ? 2 : 0);
    expect(both).toMatchObject({ aborted: "0", testCoverage: 1 });
    expect(atspeedJson("grade", ...design, path("a.stil"))).toMatchObject({
      detected: both.detected,
      mismatches: 0,
    });
    expect(shell("iverilog -s atspeed_testbench tb.v gate.v cells.v && vvp a.out").stdout).toContain("PASS");
  },
);
