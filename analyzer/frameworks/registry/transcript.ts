import { entryOf } from '../../model/collections';
import { formatLocation } from '../../model/location';
import type { Happening } from '../../model/plan';
import type { Caveat } from '../../model/report';
import type { WiredInjection } from '../../model/wiring';
import { locate, type Site } from '../../typescript/evaluate/values';
import { registrationKey, type Beans } from './beans';
import type { Container, Registration } from './registrations';

export const CAVEATS = {
  branch: 'This call is in a branch or a loop that the source does not decide, and is counted once.',
  handler: 'Nothing is seen to call the function around this call, so it is taken for a request handler.',
  uncalled: 'Nothing is seen to call the function around this call, and it is counted once.',
};

/** What the analysis has found. */
export interface Known {
  beans: Beans;
  injections: WiredInjection[];
  classIds: Set<string>;
  /** The tokens that are registered in containers which the program is not seen to make. */
  unplaced: Set<string>;
}

/** What happens in a dry run, in terms of the beans that the analysis has found. */
export class Transcript {
  readonly happenings: Happening[] = [];
  readonly caveats = new Map<string, Caveat>();
  readonly numbers = new Map<Container, number>();
  private readonly ids = new Map<Registration, string | undefined>();

  constructor(private readonly beans: Beans) {}

  idOf(registration: Registration): string | undefined {
    return entryOf(this.ids, registration, () => {
      const key = registrationKey(registration);
      return (this.beans.byKey.get(key) ?? this.beans.byKey.get(key.replace(/\d+$/, '0')))?.id;
    });
  }

  caveat(message: string, site: Site, registration: Registration | undefined): void {
    const location = locate(site);
    const { beans } = entryOf(this.caveats, `${message} ${formatLocation(location)}`, () => ({ beans: [], message, location }));
    const id = registration && this.idOf(registration);
    if (id !== undefined && !beans.includes(id)) beans.push(id);
  }

  numberOf(container: Container): number {
    return entryOf(this.numbers, container, () => {
      const parent = container.parent && this.numberOf(container.parent);
      this.happenings.push({ kind: 'open', container: this.numbers.size, name: container.name, parent });
      return this.numbers.size;
    });
  }
}
