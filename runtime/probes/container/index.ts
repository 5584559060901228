import type { Probe } from '../probe';
import { recordingObserver } from './observer';

const FRAMEWORK = 'container';

/** Beanscope's container asks for its observer itself, so nothing is patched, and it is found inside a bundle too. */
export const containerProbe: Probe = {
  framework: FRAMEWORK,
  targets: [],
  offer: {
    name: 'beanscope/container',
    make(recorder, realm) {
      recorder.writer.write({ type: 'attach', framework: FRAMEWORK });
      return recordingObserver(recorder, realm, ({ name, className, beanClass, scope, file }, container) => ({
        framework: FRAMEWORK,
        name,
        className,
        container,
        role: 'bean',
        madeBy: beanClass ? 'class' : 'factory',
        declaredScope: scope,
        effectiveScope: scope,
        importers: [],
        file: recorder.relative(file),
        containerFile: null,
      }));
    },
  },
};
