// The document of the simulator's panel, which frames the page of `kitc sim`.

/** A place in a source that was clicked on the page. Lines and columns count from 1. */
export interface Place {
  file: string;
  line: number;
  column: number;
}

/** The address in the line `Page: URL`, once that has been printed whole. */
export function pageAddress(output: string): string | undefined {
  return /^Page: (http:\/\/127\.0\.0\.1:\d+\/)\r?\n/m.exec(output)?.[1];
}

/**
 * The address under which the window reaches the page, given the one that VS Code forwards to it.
 * kitc refuses a request that names another host or port than its own, so there may be none.
 */
export function reachable(
  address: string,
  forwarded: string,
  isBrowser: boolean,
): string | undefined {
  const local = forwarded.replace("//localhost:", "//127.0.0.1:");
  if (local === address) return forwarded;
  // A browser on the same computer is offered a proxy that it does not need.
  return isBrowser && local.startsWith("http://127.0.0.1:") ? address : undefined;
}

/** kitc lets only a frame that knows `key` show its page. `nonce` admits the script below. */
export function frameDocument(address: string, key: string, nonce: string): string {
  const { origin } = new URL(address);
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; frame-src ${origin}; script-src 'nonce-${nonce}'; style-src 'nonce-${nonce}'">
    <style nonce="${nonce}">
      iframe { position: fixed; inset: 0; width: 100%; height: 100%; border: 0; }
    </style>
  </head>
  <body>
    <iframe title="Simulator" src="${origin}/?frame=${key}" allow="clipboard-write"></iframe>
    <script nonce="${nonce}">
      const editor = acquireVsCodeApi();
      addEventListener("message", ({ origin, data }) => {
        if (origin === "${origin}") editor.postMessage(data);
      });
    </script>
  </body>
</html>`;
}

export function clickedPlace(message: unknown): Place | undefined {
  const { type, file, line, column } = (message ?? {}) as Record<string, unknown>;
  const count = (value: unknown): number =>
    typeof value === "number" && Number.isInteger(value) && value > 0 ? value : 1;
  if (type !== "open" || typeof file !== "string") return undefined;
  return { file, line: count(line), column: count(column) };
}
