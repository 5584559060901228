import type { Kept } from './hooks';
import type { ContainerObserver } from './observer';
import { ScopeInstances } from './scope-instances';
import type { WiredBean } from './wired-bean';
import { contextClosed } from './wiring';

/** A web application. The contexts that are given the same one share its application beans. */
export interface ApplicationScope {
  readonly kind: 'application';
}

export class ApplicationInstances extends ScopeInstances implements ApplicationScope {
  readonly kind = 'application';
  private contexts = 0;
  private observer: ContainerObserver | undefined;

  join(): void {
    this.contexts++;
  }

  openedBy(bean: WiredBean): this {
    const { observer, context, stage } = bean.wiring;
    if (stage === 'closed') throw contextClosed(bean.wiring, bean);
    if (observer && !this.observer) {
      this.observer = observer;
      observer.scopeOpened(context, this, 'application', null);
    }
    return this;
  }

  /** The last context to leave is given the instances, to destroy among its singletons, and then calls `finish`. */
  leave(): readonly Kept[] {
    return --this.contexts === 0 ? this.all() : [];
  }

  finish(): void {
    if (this.contexts > 0) return;
    this.forget();
    this.observer?.scopeEnded(this);
    this.observer = undefined;
  }
}

export function createApplicationScope(): ApplicationScope {
  return new ApplicationInstances();
}
