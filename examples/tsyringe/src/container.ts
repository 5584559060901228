import 'reflect-metadata';
import { container } from 'tsyringe';
import { AttemptCounter } from './attempt-counter';

container.registerSingleton('Limiter', AttemptCounter);
