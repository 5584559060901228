import { awilix } from './awilix';
import { container } from './container';
import type { Framework } from './framework';
import { inversify } from './inversify';
import { nest } from './nest';
import { tsyringe } from './tsyringe';

export const FRAMEWORKS: Framework[] = [nest, inversify, tsyringe, awilix, container];
