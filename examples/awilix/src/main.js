import { order } from './shop.js';

console.log(await order('the first customer', [12, 8]));
console.log(await order('the second customer', [5]));
