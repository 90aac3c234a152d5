import { execFileSync } from "node:child_process";

/** The tests run the built command. Under turbo it is built already, and other packages' tests may be using it. */
export default function build() {
  if (!process.env.TURBO_HASH)
    execFileSync("tsup", { stdio: "inherit", shell: process.platform === "win32" });
}
