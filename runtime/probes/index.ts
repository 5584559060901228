import { containerProbe } from './container';
import { nestProbe } from './nest';
import type { Probe } from './probe';

export const PROBES: Probe[] = [nestProbe, containerProbe];
