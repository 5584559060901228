import type { Bean } from '../../analyzer/model/bean';
import type { ObservedBean } from '../trace/events';

/** How a dry run's trace describes what it builds in the place of a bean of the report. */
export function standInFor(bean: Bean | undefined, name: string, container: string): ObservedBean {
  const { id, framework = 'container', role = 'bean', className = null, declaredScope = '', effectiveScope = '' } = bean ?? {};
  return {
    framework,
    name,
    className,
    role,
    container,
    declaredScope,
    effectiveScope,
    madeBy: 'class',
    importers: [],
    file: null,
    containerFile: null,
    declaredId: id,
  };
}
