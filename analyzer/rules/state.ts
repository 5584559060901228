import type { WiredBean } from '../model/wiring';

/** What goes wrong when a singleton exists twice, or null when nothing does. */
export function harmOfCopies({ traits: { mutableField, duties } }: WiredBean): string | null {
  const duty = duties.find(({ kind }) => kind === 'job') ?? (mutableField === null ? duties[0] : undefined);
  if (duty) return `its ${duty.name} ${duty.kind === 'handler' ? 'is set up' : 'runs'} once for each instance`;
  return mutableField === null ? null : `each has its own ${mutableField}, and what one holder changes the others never see`;
}
