import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, readFile, rename, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import pinnedSources from "./sources.json" with { type: "json" };
import { Missing } from "./missing.js";

/** A public repository at one commit. Each file has its SHA-256 and, if it differs, its path there. */
interface Source {
  readonly repository: string;
  readonly commit: string;
  readonly files: Readonly<Record<string, readonly string[] | undefined>>;
}

export interface DataOptions {
  /** A folder that has the files already. Nothing is downloaded then. */
  readonly data?: string;
  readonly cache: string;
  /** Serves `REPOSITORY/COMMIT/PATH`. */
  readonly mirror: string;
  readonly offline?: boolean;
  readonly sources?: readonly Source[];
}

const DOWNLOAD_TIMEOUT_MS = 60_000;

const sha256 = (bytes: Uint8Array): string => createHash("sha256").update(bytes).digest("hex");

/** Finds the benchmark files, whose licences keep them out of this repository. */
export class DataFiles {
  /** Why the mirror could not be reached. After one such failure, it is not tried again. */
  #unreachable: string | undefined;

  constructor(private readonly options: DataOptions) {
    if (options.offline) this.#unreachable = "--offline was given";
  }

  /** The local path of a file such as `iscas85/bench/c17.bench`. */
  async path(name: string): Promise<string> {
    const { data, cache, mirror, sources = pinnedSources } = this.options;
    if (data !== undefined) {
      if (existsSync(join(data, name))) return join(data, name);
      throw new Missing(`${name} is not in the data folder`);
    }
    const source: Source | undefined = sources.find(({ files }) => Object.hasOwn(files, name));
    if (!source) throw new Missing(`${name} has no pinned source: give --data a folder that has it`);
    const [digest, remotePath = name] = source.files[name]!;
    const file = join(cache, name);
    if (existsSync(file) && sha256(await readFile(file)) === digest) return file;

    const bytes = await this.#download(name, `${mirror}/${source.repository}/${source.commit}/${remotePath}`);
    if (sha256(bytes) !== digest) throw new Missing(`the download of ${name} has the wrong SHA-256`);
    await mkdir(dirname(file), { recursive: true });
    await writeFile(`${file}.${process.pid}`, bytes);
    await rename(`${file}.${process.pid}`, file);
    return file;
  }

  async #download(name: string, url: string): Promise<Uint8Array> {
    let cause = this.#unreachable;
    if (cause === undefined) {
      try {
        const response = await fetch(url, { signal: AbortSignal.timeout(DOWNLOAD_TIMEOUT_MS) });
        if (response.ok) return new Uint8Array(await response.arrayBuffer());
        cause = `status ${response.status}`;
      } catch {
        cause = this.#unreachable = "the server cannot be reached";
      }
    }
    throw new Missing(`${name} could not be downloaded (${cause}): give --data a folder that has it`);
  }
}
