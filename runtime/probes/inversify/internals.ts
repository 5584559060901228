// The parts of Inversify 6, 7 and 8 that the probe touches.

export const FRAMEWORK = 'inversify';

export type Activation = (this: unknown, context: object, value: unknown) => unknown;

export interface Binding {
  serviceIdentifier: unknown;
  type: string;
  scope?: string;
  implementationType?: { name: unknown } | null;
  onActivation?: Activation | null | undefined;
  /** In 6, whether `cache` is the instance. Later versions keep both facts in `cache`. */
  activated?: boolean;
  cache?: unknown;
}

/** What a singleton binding has cached, which may be a promise. */
export function cacheOf({ activated, cache }: Binding): { value: unknown } | undefined {
  if (activated !== undefined) return activated ? { value: cache } : undefined;
  const either = cache as { isRight: boolean; value: unknown } | undefined;
  return either?.isRight ? either : undefined;
}

/** A binding in the plan of one `get`, and those that are injected into it. */
export interface Planned {
  binding: Binding;
  needs: () => Planned[];
}

/** A node of a plan in 6. */
export interface Request {
  bindings: Binding[];
  childRequests: Request[];
  target: object;
}

/** A multi-injection has one child for each of its bindings, with the same target. */
export function plannedIn6({ bindings: [binding], childRequests, target }: Request): Planned[] {
  const needs = (): Planned[] => childRequests.flatMap(plannedIn6);
  if (!binding) return [];
  return childRequests[0]?.target === target ? needs() : [{ binding, needs }];
}

/** The nodes of a plan in 7 and 8. */
export interface ServiceNode {
  bindings?: BindingNode | BindingNode[];
  isExpanded?: () => boolean;
}

interface BindingNode {
  binding: Binding;
  constructorParams?: (ServiceNode | undefined)[];
  propertyParams?: Map<unknown, ServiceNode>;
  params?: ServiceNode[];
  /** What `toService` leads to, in 8 and in 7. */
  redirection?: ServiceNode;
  redirections?: BindingNode[];
}

function plannedFrom(node: BindingNode): Planned[] {
  const { binding, constructorParams = [], propertyParams, params = [], redirection, redirections } = node;
  if (redirection ?? redirections) return redirections?.flatMap(plannedFrom) ?? plannedIn(redirection);
  return [{ binding, needs: () => [...constructorParams, ...(propertyParams?.values() ?? []), ...params].flatMap(plannedIn) }];
}

/** Reading a lazy node's bindings would plan it, and so could bind or throw. */
export function plannedIn(node: ServiceNode | undefined): Planned[] {
  const bindings = node?.isExpanded?.() === false ? undefined : node?.bindings;
  return Array.isArray(bindings) ? bindings.flatMap(plannedFrom) : bindings ? plannedFrom(bindings) : [];
}
