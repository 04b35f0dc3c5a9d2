import {
  accessSync,
  closeSync,
  constants,
  createReadStream,
  fchmodSync,
  fsyncSync,
  lstatSync,
  openSync,
  readFileSync,
  readlinkSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { decodeText, LIMITS } from "@dd/formats";
import { InputError } from "@dd/kernel";

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "a part of its path is not a folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "it would exceed the limit on file size",
  ENAMETOOLONG: "its name is too long",
  ELOOP: "its symbolic links form a loop",
};

/** Runs an action on a file, and puts the system's errors into words. */
function attempt<T>(verb: "read" | "written", file: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    if (code === "input") throw error;
    throw new InputError(`cannot be ${verb}: ${REASONS[code] ?? message}`, { file });
  }
}

function checkSize(bytes: number, file: string): void {
  if (bytes <= LIMITS["input file"]) return;
  const limit = `${LIMITS["input file"] / 2 ** 20} MiB`;
  throw new InputError(`larger than the limit on an input file, ${limit}`, { file });
}

function readWhole(path: string): Uint8Array {
  return attempt("read", path, () => {
    checkSize(statSync(path).size, path);
    return readFileSync(path);
  });
}

/** The name that messages give to a path, where `-` is standard input. */
export function labelOf(path: string): string {
  return path === "-" ? "standard input" : path;
}

/** The bytes of a file, a pipe, or for `-` standard input. It stops at the limit on input files. */
export async function readBytes(path: string): Promise<Uint8Array> {
  if (path !== "-") {
    const status = attempt("read", path, () => statSync(path));
    if (status.isFile() || status.isDirectory()) return readWhole(path);
    attempt("read", path, () => accessSync(path, constants.R_OK));
  }
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of path === "-" ? process.stdin : createReadStream(path)) {
    size += chunk.length;
    checkSize(size, labelOf(path));
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** The text of a file in any common encoding. */
export function readText(path: string): string {
  return decodeText(readWhole(path));
}

/** Where a chain of symbolic links ends, whether or not a file is there yet. */
function behindLinks(path: string): string {
  const isLink = lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? behindLinks(resolve(dirname(path), readlinkSync(path))) : path;
}

/** Hands `use` a new file beside `target`, and removes it afterwards if it is still there. */
function withDraft(target: string, use: (draft: string, descriptor: number) => void): void {
  const draft = join(dirname(target), `.ddopt-${Math.random().toString(36).slice(2)}.tmp`);
  const descriptor = openSync(draft, "wx");
  try {
    use(draft, descriptor);
  } finally {
    closeSync(descriptor);
    rmSync(draft, { force: true });
  }
}

/** Throws if `writeWhole` could not write there. It leaves nothing behind. */
export function checkWritable(path: string): void {
  attempt("written", path, () => {
    const status = statSync(path, { throwIfNoEntry: false });
    if (status?.isDirectory()) throw new Error(REASONS.EISDIR);
    if (status) accessSync(path, constants.W_OK);
    if (status && !status.isFile()) return;
    withDraft(behindLinks(path), (_, descriptor) => writeFileSync(descriptor, "\n"));
  });
}

/**
 * Writes a file whole or not at all: a draft is written and flushed, then renamed over the target.
 * An existing file keeps its permissions and its links. A pipe or a device is simply written to.
 */
export function writeWhole(path: string, content: string | Uint8Array): void {
  attempt("written", path, () => {
    const status = statSync(path, { throwIfNoEntry: false });
    if (status && !status.isFile()) return writeFileSync(path, content);
    const target = behindLinks(path);
    withDraft(target, (draft, descriptor) => {
      if (status) fchmodSync(descriptor, status.mode);
      writeFileSync(descriptor, content);
      fsyncSync(descriptor);
      renameSync(draft, target);
    });
  });
}
