// A report whose locations follow the edits to its files.
import type { Location } from '../model/location';
import type { Report } from '../model/report';
import type { Moves } from './revision';

class Lost extends Error {}

function isLocation(value: object): value is Location {
  return 'file' in value && 'endColumn' in value;
}

export class MovedReport {
  private readonly moves = new Map<string, Moves>();
  private latest: Report;

  constructor(private readonly analysed: Report) {
    this.latest = analysed;
  }

  /** `edited` has the files whose text differs from the last call's. Null if some location has no place now. */
  after(edited: Map<string, Moves>): Report | null {
    if (edited.size === 0) return this.latest;
    for (const [path, moves] of edited) this.moves.set(path, moves);
    const isEdited = (location: Location | null): boolean => location !== null && edited.has(location.file);
    const { beans, injections, ...rest } = this.analysed;
    const { latest } = this;
    try {
      // What has not moved stays the same object, so that it need not be sent to the editor again.
      return (this.latest = {
        ...this.moved(rest),
        beans: beans.map((bean, at) =>
          isEdited(bean.location) || isEdited(bean.registration) ? this.moved(bean) : (latest.beans[at] ?? bean),
        ),
        injections: injections.map((each, at) => (isEdited(each.location) ? this.moved(each) : (latest.injections[at] ?? each))),
      });
    } catch (error) {
      if (error instanceof Lost) return null;
      throw error;
    }
  }

  private moved<T>(value: T): T {
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return value.map((each: unknown) => this.moved(each)) as T;
    if (!isLocation(value)) return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, this.moved(each)])) as T;
    const moves = this.moves.get(value.file);
    const location = moves ? moves(value) : value;
    if (!location) throw new Lost();
    return { ...value, ...location };
  }
}
