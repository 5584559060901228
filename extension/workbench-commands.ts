/** The commands of the Beans view, the status bar and the lenses on tests. */
export const WORKBENCH_COMMANDS = {
  goToBean: 'beanscope.goToBean',
  showHolders: 'beanscope.showHolders',
  findBean: 'beanscope.findBean',
  showGaps: 'beanscope.showGaps',
  showLog: 'beanscope.showLog',
  rowInGraph: 'beanscope.row.showInGraph',
  rowWhatIf: 'beanscope.row.whatIf',
  runChosenTests: 'beanscope.runChosenTests',
  showBuilt: 'beanscope.showBuilt',
} as const;
