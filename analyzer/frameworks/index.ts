import { awilix } from './awilix';
import { container } from './container';
import type { Framework } from './framework';
import { inversify } from './inversify';
import { nest } from './nest';
import { spring } from './spring';
import { tsyringe } from './tsyringe';

export const FRAMEWORKS: Framework[] = [spring, nest, inversify, tsyringe, awilix, container];
