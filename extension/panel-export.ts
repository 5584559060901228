import * as vscode from 'vscode';
import { causeOf } from '../analyzer/model/words';
import type { PictureFormat } from '../webview/protocol';

/** Asks where to put a picture of the graph, and writes it there. */
export async function savePicture(format: PictureFormat, data: string, folder: vscode.Uri | undefined): Promise<void> {
  const file = await vscode.window.showSaveDialog({
    title: 'Export the Bean Graph',
    defaultUri: folder && vscode.Uri.joinPath(folder, `beans.${format}`),
    filters: { [`${format.toUpperCase()} image`]: [format] },
  });
  if (!file) return;
  try {
    await vscode.workspace.fs.writeFile(file, Buffer.from(data, format === 'png' ? 'base64' : 'utf8'));
    vscode.window.setStatusBarMessage('Beanscope exported the graph.', 5000);
  } catch (error) {
    // A notification would make a link of brackets in the path; a dialog shows them as they are.
    void vscode.window.showErrorMessage(`Beanscope could not write ${file.fsPath}.`, { modal: true, detail: causeOf(error) });
  }
}
