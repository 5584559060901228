import { posix } from 'node:path';
import * as vscode from 'vscode';
import { CONFIG_FILE } from '../../analyzer/model/config-file';
import type { ConfigSummary } from '../../analyzer/model/report';

/** Watches the configuration and its baseline by their paths, since they may be hidden files or lie above the folder. */
export class ConfigWatchers implements vscode.Disposable {
  private readonly watchers = new Map<string, vscode.Disposable>();

  constructor(
    private readonly folder: vscode.Uri,
    private readonly onChange: (file: string) => void,
  ) {
    this.follow(undefined);
  }

  /** A file stays watched once it was, because it may come back. */
  follow(config: ConfigSummary | undefined): void {
    for (const file of [CONFIG_FILE, config?.file, config?.baseline])
      if (file && !this.watchers.has(file)) this.watchers.set(file, this.watch(file));
  }

  private watch(file: string): vscode.Disposable {
    const uri = vscode.Uri.joinPath(this.folder, file);
    const name = posix.basename(file).replace(/[*?[\]{}]/g, '?');
    const watcher = vscode.workspace.createFileSystemWatcher(new vscode.RelativePattern(vscode.Uri.joinPath(uri, '..'), name));
    const tell = (): void => {
      this.onChange(file);
    };
    return vscode.Disposable.from(watcher, watcher.onDidCreate(tell), watcher.onDidChange(tell), watcher.onDidDelete(tell));
  }

  dispose(): void {
    for (const watcher of this.watchers.values()) watcher.dispose();
  }
}
