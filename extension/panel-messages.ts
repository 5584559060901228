// Checks what comes from the webview. The host acts on nothing else.
import type { Location } from '../analyzer/model/location';
import type { Load } from '../analyzer/model/plan';
import type { Report } from '../analyzer/model/report';
import { MOST_REQUESTS, type FromPanel } from '../webview/protocol';

const PNG_START = 'iVBORw0KGgo';

type Fields = Partial<Record<string, unknown>>;

const fieldsOf = (value: unknown): Fields => (typeof value === 'object' && value !== null ? value : {});

function isUpTo(value: unknown, most: number): value is number {
  return typeof value === 'number' && Number.isInteger(value) && value >= 1 && value <= most;
}

function loadOf({ requests, sessions }: Fields): Load | undefined {
  return isUpTo(requests, MOST_REQUESTS) && isUpTo(sessions, requests) ? { requests, sessions } : undefined;
}

/** The report's own location, so that the panel can open no file that the report does not name. */
function knownLocation({ file, line, column }: Fields, report: Report): Location | undefined {
  const { beans, injections, findings, gaps, prediction } = report;
  const [found] = [beans, injections, findings, gaps, prediction?.caveats ?? []].flatMap((items) =>
    items.flatMap(({ location: at }) => (at && at.file === file && at.line === line && at.column === column ? at : [])),
  );
  return found;
}

function isScopeOf(id: string, scope: string, { beans, frameworks }: Report): boolean {
  const bean = beans.find((each) => each.id === id);
  return frameworks.some((framework) => framework.id === bean?.framework && Object.hasOwn(framework.scopes, scope));
}

/** Undefined for anything that the panel would not send about `report`, the one that it shows. */
export function checkedMessage(message: unknown, report: Report | undefined): FromPanel | undefined {
  const fields = fieldsOf(message);
  const { type, bean, scope, format, data } = fields;
  switch (type) {
    case 'ready':
    case 'run':
    case 'cancel':
    case 'timelines':
      return { type };
    case 'predict': {
      const load = loadOf(fields);
      return load && { type, ...load };
    }
    case 'open': {
      const location = report && knownLocation(fieldsOf(fields.location), report);
      return location && { type, location };
    }
    case 'whatIf':
      if (typeof bean !== 'string') return undefined;
      return scope === null || (typeof scope === 'string' && report && isScopeOf(bean, scope, report))
        ? { type, bean, scope }
        : undefined;
    case 'export':
      if (typeof data !== 'string') return undefined;
      return (format === 'svg' && data.startsWith('<svg ')) || (format === 'png' && data.startsWith(PNG_START))
        ? { type, format, data }
        : undefined;
    default:
      return undefined;
  }
}

/** What the host needs of the state that the panel saved before a reload. */
export function checkedState(state: unknown): { folderId: string | undefined; load: Load | undefined } {
  const { folderId, load } = fieldsOf(state);
  return { folderId: typeof folderId === 'string' ? folderId : undefined, load: loadOf(fieldsOf(load)) };
}
