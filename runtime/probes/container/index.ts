import { entryOf } from '../../../analyzer/model/collections';
import type { ContainerObserver } from '../../container/observer';
import type { Hook, Probe } from '../probe';
import type { Recorder } from '../recorder';
import { recordingObserver } from './observer';

const FRAMEWORK = 'container';

function observerFor(recorder: Recorder, realm: object): ContainerObserver {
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
}

const observers = new WeakMap<object, ContainerObserver>();
const offer: Hook = (_value, recorder, realm) => entryOf(observers, realm, () => observerFor(recorder, realm));

/** Beanscope's container asks for its observer itself, so nothing is patched, and it is found inside a bundle too. */
export const containerProbe: Probe = {
  framework: FRAMEWORK,
  fingerprints: [],
  instruments: [{ patches: [], hooks: { 'beanscope/container': offer } }],
};
