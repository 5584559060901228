import { awilixProbe } from './awilix';
import { containerProbe } from './container';
import { inversifyProbe } from './inversify';
import { nestProbe } from './nest';
import type { Probe } from './probe';
import { tsyringeProbe } from './tsyringe';

export const PROBES: Probe[] = [nestProbe, containerProbe, inversifyProbe, tsyringeProbe, awilixProbe];
