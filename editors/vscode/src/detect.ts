// The compiler's rule for a file without a byte order mark: UTF-8 if it is valid, else Windows-1252.

import { isAscii, isUtf8 } from "node:buffer";

/** VS Code's name of the encoding to reopen a file in, or undefined if `current` can stay. */
export function rightEncoding(bytes: Uint8Array, current: string): string | undefined {
  // Any other encoding comes from a byte order mark, or is the user's choice.
  if (!["utf8", "windows1252"].includes(current) || isAscii(bytes)) return undefined;
  const right = isUtf8(bytes) ? "utf8" : "windows1252";
  return right === current ? undefined : right;
}
