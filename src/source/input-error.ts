/** Bad input, as opposed to a bug: its message is one line for the user, and needs no stack trace. */
export class InputError extends Error {
  override name = "InputError";
}

const SYSTEM_REASONS: Record<string, string> = {
  EACCES: "permission denied",
  EPERM: "operation not permitted",
  ENOENT: "no such file or directory",
  ELOOP: "too many levels of symbolic links",
  EISDIR: "it is a directory",
  ENOTDIR: "a part of the path is not a directory",
  ENOSPC: "no space left on the device",
  EROFS: "read-only file system",
};

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Why something failed, in one line. */
export function reasonOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return SYSTEM_REASONS[errorCode(error) ?? ""] ?? message.split("\n", 1)[0] ?? "";
}
