// The words of the status bar.

/** The server's notification `kitc/project`. Files are URIs, and sizes are bytes. */
export interface Project {
  source: string;
  files: string[];
  device: string | null;
  used: number | null;
  capacity: number | null;
}

export interface Summary {
  text: string;
  tooltip: string;
  level: "fine" | "tight" | "full";
}

export function summarise({ device, used, capacity }: Project): Summary | undefined {
  if (device === null) return undefined;
  if (used === null || capacity === null) {
    const tooltip = "The memory use is known once the project has no errors.";
    return { text: device, tooltip, level: "fine" };
  }
  const count = (bytes: number): string => bytes.toLocaleString("en");
  const share = used / capacity;
  // 100% must mean that nothing is free, and more must mean that it does not fit.
  const percent = (share > 1 ? Math.ceil : Math.floor)((100 * used) / capacity);
  const rest = share > 1 ? `${count(used - capacity)} too many` : `${count(capacity - used)} free`;
  return {
    text: `${device}: ${percent === 0 ? "<1" : percent}%`,
    tooltip: `${count(used)} of ${count(capacity)} bytes used, ${rest}. Click to build.`,
    level: share > 1 ? "full" : share >= 0.9 ? "tight" : "fine",
  };
}
