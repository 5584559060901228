import { container } from './container';
import type { Framework } from './framework';
import { nest } from './nest';
import { spring } from './spring';

export const FRAMEWORKS: Framework[] = [spring, nest, container];
