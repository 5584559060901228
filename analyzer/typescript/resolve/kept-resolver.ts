import type { Project } from '../../project/project';
import { Resolver } from './resolver';

const kept = new WeakMap<Project, { resolver: Resolver; listing: object }>();

/** A project's resolver, which outlasts every edit that neither adds or removes a file nor changes a manifest. */
export function resolverOf(project: Project): Resolver {
  const { listing } = project.state();
  const last = kept.get(project);
  const isCurrent =
    last?.listing === listing &&
    // A gap must go once nothing leads to its manifest.
    last.resolver.manifests.gaps.length === 0 &&
    [...last.resolver.manifests.read].every(([path, file]) => (project.exists(path) ? project.file(path) : null) === file);
  if (isCurrent) return last.resolver;
  const resolver = new Resolver(project);
  kept.set(project, { resolver, listing });
  return resolver;
}
