// Whether it is certain that nothing supplies a token.
import { memoized } from '../../model/collections';
import type { WiredInjection } from '../../model/wiring';
import type { Expr } from '../../typescript/facts';
import { calledName } from '../../typescript/run/mentions';
import { callsIn } from '../../typescript/start-sites';
import { someExpression } from '../../typescript/walk';
import { lineOf, rootOf, type Container } from './registrations';
import type { Link, Node } from './traversal';
import type { World } from './world';

/** The text of each call that looks like a registration and was never reached. */
const unreachedCalls = memoized(({ program, library }: World): { file: string; text: string }[] => {
  const registers = (expr: Expr): boolean => library.registers.has(calledName(expr) ?? '');
  return program.modules
    .filter(({ file, facts }) => file.skim(facts, ({ statements }) => someExpression(statements, registers)))
    .flatMap((module) =>
      callsIn(module).flatMap(({ call }) =>
        registers(call) && !program.reached.has(call) ? { file: module.file.path, text: module.file.textOf(call) } : [],
      ),
    );
});

const openingOf = (container: Container, world: World): string | null =>
  lineOf(container).find((each) => each.open !== null)?.open ?? world.open;

function unreachedNaming(names: string[], world: World): string | null {
  const unreached = unreachedCalls(world).find(({ text }) => names.some((name) => text.includes(name)));
  return unreached ? `a registration in ${unreached.file} is not seen to run` : null;
}

/** A class that has no registration is built by the library only if it is asked for, and none is made out of sight, as of a ready instance. */
function doubtAboutBuilding({ registration: { implicit, token }, asker, wanted }: Node, world: World): string | null {
  if (!implicit) return null;
  if (!wanted) return `nothing here resolves ${token.name}`;
  const isRegistered = world.containers.some((each) => world.own(each, token).length > 0);
  const doubt = isRegistered ? 'another container has it' : (openingOf(asker, world) ?? unreachedNaming([token.name], world));
  return doubt && `${token.name} may be registered, and so never built this way: ${doubt}`;
}

function doubtAbout({ request, container, need }: Link, node: Node | null, world: World): string | null {
  const { token, doubt } = request;
  if (doubt !== undefined) return doubt;
  if (request.fault !== undefined) return node && doubtAboutBuilding(node, world);
  if (token.key === null)
    return token.value.kind === 'unknown' && token.value.reason ? token.value.reason : 'that token is only known at run time';
  const root = rootOf(container);
  if (root.origin === 'unloaded') return `no container is seen to load ${root.name}, and no module here registers it`;
  if (root.origin === 'adopted') return 'the container that is asked is not seen, and nothing here registers it';
  const open = openingOf(container, world);
  if (open !== null) return open;
  if (token.value.kind === 'library') return `${token.value.package} may register it`;
  if (need.guarded) return 'nothing registers it, and it is asked for only in some branch';
  if (node && !node.wanted && (node.registration.implicit || root.asked === 0))
    return `nothing here registers it, and nothing here resolves ${node.registration.token.name}`;
  const written = request.site.env.module.file.textOf(request.site.expr);
  const names = [token.name, ...(/\(\s*([\w\u00aa-\uffff$.]+)/.exec(written)?.slice(1) ?? [])];
  return unreachedNaming(names, world);
}

/** What to say of a request that no registration answers. */
export function absenceOf(link: Link, node: Node | null, world: World): Pick<WiredInjection, 'missing' | 'gap'> {
  const { request, container } = link;
  const isFine = request.optional === true || (request.many === true && !world.dialect.needsOneOfMany(container));
  if (isFine && request.token.key !== null && rootOf(container).origin === 'seen') return { missing: null, gap: null };
  const doubt = doubtAbout(link, node, world);
  if (doubt !== null) return { missing: null, gap: `What supplies ${request.token.name} is not known: ${doubt}.` };
  const isFiltered = lineOf(container).some((each) => world.own(each, request.token).some(({ removed }) => !removed));
  const isOnScope = container.strict && world.containers.some((each) => each.parent && world.own(each, request.token).length > 0);
  const reason = isFiltered
    ? 'it is registered, but not under a name, tag or holder that fits'
    : isOnScope
      ? 'only a scope registers it, and strict mode builds singletons from the root'
      : `nothing registers it in ${container.name}. ${world.library.advice.missing}`;
  return { missing: { severity: 'error', reason: request.fault ?? reason }, gap: null };
}
