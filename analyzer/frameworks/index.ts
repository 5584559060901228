import { container } from './container';
import type { Framework } from './framework';
import { nest } from './nest';

export const FRAMEWORKS: Framework[] = [nest, container];
