/** The layers of docs/architecture.md. A package may import only packages that stand before it. */
const layers = {
  model: ["circuit", "tasks", "logic5", "text", "design"],
  engines: ["logic-sim", "sat", "dd", "chip-sim"],
  formats: ["liberty", "verilog", "timing", "scan", "scan-insert", "netlist-io", "pattern-io", "vhdl"],
  methods: [
    "pathsets",
    "fault-sim",
    "atpg-core",
    "atpg-pdf",
    "atpg-tdf",
    "segment-cover",
    "coverage-estimate",
    "iddt-sim",
    "transforms",
    "gf-multiplier",
    "cdfg-infeasible",
  ],
  running: ["runner", "report"],
  jobs: ["flow"],
};

const order = Object.values(layers).flat();

function forbiddenIn(name) {
  const later = order.slice(order.indexOf(name));
  if (!layers.methods.includes(name)) return later;
  const formats = layers.formats.filter((format) => !(name === "cdfg-infeasible" && format === "vhdl"));
  return [...later, ...formats];
}

const privatePaths = {
  regex: "^@atspeed/[^/]+/(src|dist)|/packages/|^(\\.\\./)+[^./]+/src/",
  message: "Import another package through its public entry.",
};
const hostModules = {
  regex: "^node:",
  message: "Libraries take and return values: files, threads and clocks belong to the apps and runner.",
};

function restrict(files, patterns) {
  return { files: [files], rules: { "no-restricted-imports": ["error", { patterns }] } };
}

export const layerRules = [
  restrict("apps/*/src/**", [privatePaths]),
  ...order.map((name) =>
    restrict(`packages/${name}/src/**`, [
      privatePaths,
      {
        regex: `^@atspeed/(${["testing", ...forbiddenIn(name)].join("|")})(/|$)`,
        message: "This import goes against the layers in tooling/eslint/layers.js.",
      },
      ...(name === "runner" ? [] : [hostModules]),
    ]),
  ),
];
