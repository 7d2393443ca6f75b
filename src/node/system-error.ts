import { getSystemErrorMap } from "node:util";

export function isSystemError(error: unknown): error is NodeJS.ErrnoException {
  return error instanceof Error && "syscall" in error;
}

/** Such as "no such file or directory", without the code and the call that Node puts around it. */
export function systemReason(error: unknown): string {
  if (isSystemError(error) && error.code === "EISDIR") return "it is a folder";
  const known = isSystemError(error) && getSystemErrorMap().get(error.errno ?? 0);
  return known ? known[1] : error instanceof Error ? error.message : String(error);
}
