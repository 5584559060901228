import type { Bean } from './bean';
import type { Scope } from './scope';

/** An analysis as if one bean of the real report declared another scope. */
export interface Trial {
  bean: Bean;
  scope: Scope;
}

/** A report adds "@" and a name to the id of a declaration that several contexts or applications load. */
export function isTried(id: string, trial: Trial | undefined): trial is Trial {
  return trial !== undefined && `${trial.bean.id}@`.startsWith(`${id}@`);
}
