import { spawnSync } from "node:child_process";

/** Runs a built `bin.js` with `--json`. No word of the command line holds a space. */
export function runJson(bin, line, cwd) {
  const args = [bin, ...line.split(" "), "--json"];
  const options = { cwd, encoding: "utf8", timeout: 110_000 };
  const { status, stdout, stderr } = spawnSync(process.execPath, args, options);
  if (!stdout.startsWith("{")) throw new Error(`atspeed ${line} printed no JSON:\n${stdout}${stderr}`);
  return { status, stderr, json: JSON.parse(stdout) };
}

function typeOf(value) {
  if (value === null) return "null";
  if (Array.isArray(value)) return "list";
  return typeof value === "string" && /^\d+$/.test(value) ? "count" : typeof value;
}

/** The types of every field, by its way from the top, as in `paths[].pins`. A `count` is a decimal string. */
export function fieldsOf(json) {
  const fields = {};
  const visit = (value, way) => {
    const type = typeOf(value);
    if (way !== "" && !(fields[way] ??= []).includes(type)) fields[way].push(type);

    if (type === "list") for (const item of value) visit(item, `${way}[]`);
    if (type !== "object") return;
    for (const [name, inner] of Object.entries(value)) visit(inner, way === "" ? name : `${way}.${name}`);
  };
  visit(json, "");
  return fields;
}

/** Every field that is gone, or that has a type which it did not have. */
export function brokenFields(then, now) {
  return Object.entries(then).flatMap(([way, types]) => {
    if (now[way] === undefined) return [`${way} is gone`];
    const isKnown = (type) => types.includes(type) || (type === "count" && types.includes("string"));
    return now[way].every(isKnown) ? [] : [`${way} was ${types.join(" or ")}, is ${now[way].join(" or ")}`];
  });
}
