/** A failure of wiring. Its message says what happened, on which resolution path, and what to do. */
export class ContainerError extends Error {
  override name = 'ContainerError';
  /** The beans that were being built, outermost first, and then what the last of them asked for. */
  readonly path: readonly string[];

  constructor(problem: string, fix: string, path: readonly string[] = [], cause?: unknown) {
    const lines = [problem, ...(path.length > 0 ? [`Resolution path: ${path.join(' -> ')}`] : []), `Fix: ${fix}`];
    super(lines.join('\n  '), cause === undefined ? undefined : { cause });
    this.path = path;
  }
}

export class BeanDefinitionError extends ContainerError {
  override name = 'BeanDefinitionError';
}

export class NoSuchBeanError extends ContainerError {
  override name = 'NoSuchBeanError';
}

export class NoUniqueBeanError extends ContainerError {
  override name = 'NoUniqueBeanError';
}

export class CircularDependencyError extends ContainerError {
  override name = 'CircularDependencyError';
}

export class ScopeNotActiveError extends ContainerError {
  override name = 'ScopeNotActiveError';
}

export class ContextClosedError extends ContainerError {
  override name = 'ContextClosedError';
}

/** A constructor, factory or post-construct hook threw `cause`. */
export class BeanCreationError extends ContainerError {
  override name = 'BeanCreationError';
}

/** A destroy hook threw `cause`. */
export class BeanDestructionError extends ContainerError {
  override name = 'BeanDestructionError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
