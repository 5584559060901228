/** The first five are in the palette. The others are what lenses do when clicked. */
export const COMMANDS = {
  showGraph: 'beanscope.showGraph',
  runTests: 'beanscope.runTests',
  cancelRun: 'beanscope.cancelRun',
  predict: 'beanscope.predictCounts',
  clearCounts: 'beanscope.clearCounts',
  showBean: 'beanscope.showBean',
  explainAt: 'beanscope.explainAt',
} as const;
