// Lets the user pick the port that "Flash" uses.

import * as vscode from "vscode";
import { kitcWith, output } from "./program";
import { settings } from "./settings";

/** A line of `kitc ports --json`. */
interface Port {
  port: string;
  description: string | null;
}

export async function selectPort(): Promise<void> {
  const program = await kitcWith("ports");
  if (!program) return;
  const lines = (await output(program, "ports", "--json")).split("\n").filter(Boolean);
  const found = lines.map((line) => {
    const { port, description } = JSON.parse(line) as Port;
    return { label: port, description: description ?? "", port };
  });
  const choice = await vscode.window.showQuickPick(
    [
      ...found,
      { label: "Automatic", description: "the source's port, or the only one on USB", port: "" },
      { label: "Other...", description: "such as tcp://HOST:PORT", port: undefined },
    ],
    { placeHolder: "The port to flash through" },
  );
  if (!choice) return;
  const prompt = "A serial port, tcp://HOST:PORT, or a SPI or I²C device";
  const value = settings().get<string>("port", "");
  const port = choice.port ?? (await vscode.window.showInputBox({ prompt, value }));
  if (port === undefined) return;
  // A port belongs to this computer, so it stays out of the project's settings unless it is there.
  const isInWorkspace = settings().inspect("port")?.workspaceValue !== undefined;
  await settings().update("port", port, !isInWorkspace);
}
