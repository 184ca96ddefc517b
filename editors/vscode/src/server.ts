// Starts and stops `kitc lsp`.

import * as vscode from "vscode";
import { LanguageClient, type LanguageClientOptions } from "vscode-languageclient/node";
import { prepareFor } from "./encoding";
import type { Project } from "./memory";
import { kitcWith } from "./program";
import type { Projects } from "./projects";
import { LANGUAGE, options, root } from "./settings";

export class Server {
  private client: LanguageClient | undefined;
  /** Changes wait for each other, so that two servers never run at once. */
  private latest = Promise.resolve();

  constructor(
    private readonly projects: Projects,
    private readonly log: vscode.LogOutputChannel,
  ) {}

  restart(): Promise<void> {
    void this.stop();
    return this.enqueue(() => this.start());
  }

  stop(): Promise<void> {
    return this.enqueue(async () => {
      const client = this.client;
      this.client = undefined;
      this.projects.clear();
      await client?.dispose();
    });
  }

  private enqueue(change: () => Promise<void>): Promise<void> {
    this.latest = this.latest.then(change).catch((error: Error) => this.log.error(error));
    return this.latest;
  }

  private async start(): Promise<void> {
    const command = await kitcWith("lsp");
    if (!command) return;
    const clientOptions: LanguageClientOptions = {
      documentSelector: [{ language: LANGUAGE, scheme: "file" }],
      initializationOptions: options,
      synchronize: { configurationSection: "kitc" },
      outputChannel: this.log,
      middleware: {
        async provideRenameEdits(document, position, name, token, next) {
          const edit = await next(document, position, name, token);
          if (edit) await prepareFor(edit);
          return edit;
        },
      },
    };
    const program = { command, args: ["lsp"], options: { cwd: root() } };
    this.client = new LanguageClient("kitc", "kitc", program, clientOptions);
    this.client.onNotification("kitc/project", (project: Project) => this.projects.update(project));
    await this.client.start();
  }
}
