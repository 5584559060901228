// How each way of reaching a bean is put into words.
import type { Via } from '../analyzer/model/bean';

export const VIA_WORDS: Record<Via, { legend: string; explain: (point: string, held: string) => string }> = {
  direct: { legend: 'injects', explain: (point) => `Injected by ${point}, and kept.` },
  provider: {
    legend: 'asks a provider',
    explain: (point, held) => `Holds a provider (${point}), which asks the container for ${held} at each call.`,
  },
  lookup: {
    legend: 'calls a lookup method',
    explain: (point, held) => `A lookup method (${point}) asks the container for ${held} at each call.`,
  },
  locator: { legend: 'asks the container', explain: (point) => `Asked for with ${point}, at each call.` },
  'scoped-proxy': {
    legend: 'through a scoped proxy',
    explain: (point, held) => `Holds a scoped proxy (${point}), which passes each call to the ${held} that its scope gives then.`,
  },
  'lazy-proxy': {
    legend: 'through a lazy proxy',
    explain: (point, held) => `Holds a lazy proxy (${point}), so ${held} is not asked for until it is used.`,
  },
};
