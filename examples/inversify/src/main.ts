import { container } from './container.js';
import { Transfer } from './transfer.js';

console.log(container.get(Transfer).send(30, 'checking', 'savings'));
console.log(container.get(Transfer).send(5, 'savings', 'checking'));
