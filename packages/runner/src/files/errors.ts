import { InputError } from "@atspeed/circuit";

const CAUSES: Readonly<Record<string, readonly [cause: string, remedy: string]>> = {
  ENOENT: ["there is no such file or folder", "Check the path"],
  ENOTDIR: ["a part of its path is not a folder", "Check the path"],
  EISDIR: ["it is a folder", "Name a file"],
  EACCES: ["permission is denied", "Check its permissions and those of its folder"],
  EPERM: ["permission is denied", "Check its permissions and those of its folder"],
  EROFS: ["the file system is read-only", "Choose another place"],
  ENOSPC: ["the disk is full", "Free some space, or choose another place"],
  EDQUOT: ["the disk quota is used up", "Free some space, or choose another place"],
  EFBIG: ["it would pass the limit on file size", "Raise the limit, or choose another place"],
  ERR_FS_FILE_TOO_LARGE: ["it is larger than 2 GB", "Check that it is the right file"],
  Z_BUF_ERROR: ["the gzip data is cut short", "Copy or compress the file again"],
  Z_DATA_ERROR: ["the gzip data is damaged", "Copy or compress the file again"],
};

/** A failure of the file system as an `InputError`. Any other error comes back as it is. */
export function explainFileError(error: unknown, verb: "read" | "write", file: string): unknown {
  const { code = "", syscall, message } = error as NodeJS.ErrnoException;
  if (!Object.hasOwn(CAUSES, code) && !syscall) return error;
  const [cause, remedy] = CAUSES[code] ?? [message, "Check the path"];
  return new InputError(`cannot ${verb} the file: ${cause}`, remedy, { file });
}
