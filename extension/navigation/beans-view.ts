import * as vscode from 'vscode';
import type { Workspace } from '../analysis/workspace';
import { beanFolders, type BeanFolder } from '../bean-folders';
import { COMMANDS } from '../commands';
import { hoverTextOf, markdownOf } from '../hover';
import { isStale, STALE } from '../observed';
import { canTryScopes } from '../what-if-offer';
import { WORKBENCH_COMMANDS } from '../workbench-commands';
import { BeanRows, type Row } from './bean-rows';

const COLOURS = { error: 'problemsErrorIcon', warning: 'problemsWarningIcon', info: 'problemsInfoIcon' };

interface Node {
  id: string;
  row: Row;
  analysis: BeanFolder;
}

const nodesOf = (rows: Row[], analysis: BeanFolder, parent: string): Node[] =>
  rows.map((row) => ({ id: `${parent}\n${row.key}`, row, analysis }));

function topNodes(folders: BeanFolder[]): Node[] {
  return folders.flatMap((analysis) => {
    const rows = new BeanRows(analysis);
    return nodesOf(folders.length > 1 ? [rows.ofFolder()] : rows.top(), analysis, '');
  });
}

function itemOf({ id, row, analysis }: Node): vscode.TreeItem {
  const { None, Collapsed, Expanded } = vscode.TreeItemCollapsibleState;
  const { label, description = '', icon, severity, bean, location, children, isOpen } = row;
  const item = new vscode.TreeItem(label, children ? (isOpen ? Expanded : Collapsed) : None);
  item.id = id;
  item.description = description;
  item.iconPath = new vscode.ThemeIcon(
    // A folder's icon is left to the file icon theme, which may have none.
    icon === 'folder' ? 'symbol-folder' : icon,
    // A class's own colour would pass for a warning.
    new vscode.ThemeColor(`${severity ? COLOURS[severity] : 'icon'}.foreground`),
  );
  item.accessibilityInformation = { label: [label, icon === severity && severity, description].filter(Boolean).join(', ') };
  if (bean) item.contextValue = canTryScopes(bean) ? 'bean.scoped' : 'bean';
  if (location) {
    const { uri, range } = analysis.place(location);
    item.command = { title: 'Open', command: 'vscode.open', arguments: [uri, { selection: range }] };
  }
  return item;
}

function withTooltip(item: vscode.TreeItem, { row, analysis }: Node): vscode.TreeItem {
  item.tooltip = row.bean
    ? markdownOf(hoverTextOf(analysis, analysis.snapshot).ofBeans([row.bean]))
    : (row.tooltip ?? `${row.label} · ${row.description ?? ''}`);
  return item;
}

/** The tree of beans by container and scope. */
export function registerBeansView(workspace: Workspace): vscode.Disposable {
  const changes = new vscode.EventEmitter<undefined>();
  const view = vscode.window.createTreeView<Node>('beanscope.beans', {
    showCollapseAll: true,
    treeDataProvider: {
      onDidChangeTreeData: changes.event,
      getChildren: (node) =>
        node ? nodesOf(node.row.children?.() ?? [], node.analysis, node.id) : topNodes(beanFolders(workspace)),
      getTreeItem: itemOf,
      resolveTreeItem: withTooltip,
    },
  });
  const onRow = (own: string, command: string): vscode.Disposable =>
    vscode.commands.registerCommand(own, (node: Node | undefined) =>
      node?.row.bean ? vscode.commands.executeCommand(command, node.analysis.folder.uri, node.row.bean.id) : undefined,
    );
  return vscode.Disposable.from(
    changes,
    view,
    workspace.onDidUpdate(() => {
      const folders = beanFolders(workspace);
      void vscode.commands.executeCommand('setContext', 'beanscope.hasBeans', folders.length > 0);
      view.message = folders.filter(isStale).length > 0 ? STALE : '';
      changes.fire(undefined);
    }),
    onRow(WORKBENCH_COMMANDS.rowInGraph, COMMANDS.showBean),
    onRow(WORKBENCH_COMMANDS.rowWhatIf, COMMANDS.whatIf),
  );
}
