// The command lines of a release's record. They run in a copy of its `files` folder.
const CHIP = "toggle.v --liberty cells.lib";
const MODELS = ["path", "transition", "stuck-at", "iddt-gate", "iddt-open", "iddt-path"];

/** These write the samples of the stored formats. Wire lengths and technologies are written by hand, in `inputs`. */
export const WRITE_SAMPLES = [
  "atpg counter.bench --longest 6 --responses -o counter.pat",
  "atpg counter.bench --model stuck-at -o vectors.pat",
  "atpg adder4.bench --longest 6 -o adder4.pat",
  "grade counter.bench counter.pat --model transition --save-faults counter.faults",
  "paths counter.bench --longest 6 -o counter.paths",
  `atpg ${CHIP} --model transition --launch capture -o capture.stil`,
  `atpg ${CHIP} --model transition --launch shift -o shift.stil`,
  `atpg ${CHIP} --model stuck-at -o static.stil`,
  "classify adder4.bench --checkpoint classify.saved",
  "atpg counter.bench --all --checkpoint path.saved",
  "atpg counter.bench --model transition --launch capture --checkpoint transition.saved",
];

const GRADED = ["faults", "detected", "pairs", "mismatches"];
const DECIDED = ["faults", "detected", "untestable", "aborted"];

/** Each opens a sample, and must give the release's values in the fields named. */
export const OPEN_SAMPLES = {
  "grade counter.bench counter.pat": [...GRADED, "robust"],
  "grade counter.bench vectors.pat --model stuck-at": ["faults", "detected", "pairs"],
  "grade counter.bench counter.pat --model transition --faults counter.faults": GRADED,
  "classify counter.bench --paths counter.paths": ["faults", "testable", "robust"],
  "estimate counter.bench counter.pat --weight wires --wire-lengths counter.lengths --rate 1": [
    "testCoverage",
  ],
  "iddt counter.bench counter.pat --technology technology.json": ["technology"],
  [`grade ${CHIP} capture.stil --model transition`]: GRADED,
  [`grade ${CHIP} shift.stil --model transition`]: GRADED,
  [`grade ${CHIP} static.stil --model stuck-at`]: GRADED,
  "classify adder4.bench --checkpoint classify.saved": [
    "faults",
    "testable",
    "robust",
    "untestable",
    "aborted",
  ],
  "atpg counter.bench --all --checkpoint path.saved": [...DECIDED, "robust"],
  "atpg counter.bench --model transition --launch capture --checkpoint transition.saved": DECIDED,
};

/** Each command in each model and mode that changes the fields of its JSON. */
export const SHOW_FIELDS = [
  "stats counter.bench",
  `stats ${CHIP} --period 2`,
  "stats absent.bench",
  "stats --no-such-flag",
  "convert counter.bench -o out.v",

  ...MODELS.flatMap((model) => [
    `classify counter.bench --model ${model}`,
    `atpg counter.bench --model ${model}`,
    `grade counter.bench counter.pat --model ${model}`,
    `estimate counter.bench counter.pat --model ${model} --sample 20`,
  ]),

  "classify counter.bench --sensitization robust --launch capture",
  "classify counter.bench --sensitization non-robust",
  "classify counter.bench --paths counter.paths",
  "classify counter.bench --time-limit 0.001",
  `classify ${CHIP} --model transition --launch shift`,
  "atpg counter.bench --all --sensitization robust",
  "atpg counter.bench --longest 3",
  "atpg counter.bench --per-gate 1",
  "atpg counter.bench --paths counter.paths",
  "atpg counter.bench --model transition --n-detect 2 --top-up counter.pat",
  "atpg counter.bench --model transition --timing-aware",
  "atpg counter.bench --model iddt-gate --procedure five-valued",
  "atpg counter.bench --model iddt-path --target 50%",
  `atpg ${CHIP} --launch capture --period 2 -o out.stil --testbench out_tb.v`,
  `atpg ${CHIP} --model transition --launch capture --period 2 --timing-aware`,
  "grade counter.bench counter.pat --sensitization robust --paths counter.paths",
  "grade counter.bench counter.pat --estimator modified-heragu",
  "grade counter.bench counter.pat --model transition --n-detect 2 --timing-aware",
  `grade ${CHIP} capture.stil --model transition`,
  `export ${CHIP} capture.stil -o out.pat`,
  "estimate counter.bench counter.pat --precision 5% --weight gates --deduct 1% --prescreen before",
  "estimate counter.bench counter.pat --longest-by gates",

  "paths counter.bench --longest 3",
  `paths ${CHIP} --longest 3 --testable --period 2`,
  "select counter.bench --segment 2",
  "select counter.bench --testable --launch capture",
  "select counter.bench --method table",
  "select counter.bench --method flags",

  "iddt counter.bench counter.pat --list-faults",
  "iddt counter.bench counter.pat --model iddt-path",
  "iddt counter.bench counter.pat --model iddt-open --open toggle1 --resistance 200k",
  "iddt counter.bench counter.pat --slow toggle1 --by 1 --period 2",
  "iddt counter.bench counter.pat --charge-resolution 0.01 --time-resolution 0.01",
  "iddt counter.bench counter.pat --pair 1 --measured scope.csv --good scope.csv --good good.csv",

  "transform adder4.bench",
  "transform adder4.bench --to rgn -o out.bench --verify adder4.pat",
  "transform adder4.bench --to de-morgan",
  "transform adder4.bench --against adder4.bench",
  "gf x^4+x+1 -o gf.bench --patterns gf.pat --liberty cells.lib",
  "gf 4 --plain",
  "infeasible gcd.vhd --loop-bound reduce=254 --list all",
  "infeasible diffeq.vhd",
];
