/** The last five are for the walkthrough's buttons, lenses and quick fixes, and are not in the palette. */
export const COMMANDS = {
  showGraph: 'beanscope.showGraph',
  runTests: 'beanscope.runTests',
  cancelRun: 'beanscope.cancelRun',
  predict: 'beanscope.predictCounts',
  openTrace: 'beanscope.openTrace',
  clearCounts: 'beanscope.clearCounts',
  whatIf: 'beanscope.whatIf',
  getStarted: 'beanscope.getStarted',
  openExample: 'beanscope.openExample',
  showBean: 'beanscope.showBean',
  awaitFixes: 'beanscope.awaitFixes',
  openRule: 'beanscope.openRule',
  explainAt: 'beanscope.explainAt',
} as const;
