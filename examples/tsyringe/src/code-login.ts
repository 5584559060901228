import { inject, injectable } from 'tsyringe';
import type { Limiter } from './attempt-counter';

@injectable()
export class CodeLogin {
  constructor(@inject('Limiter') private readonly limiter: Limiter) {}

  attempt(account: string, isRightCode: boolean): 'in' | 'wrong' | 'locked' {
    if (!this.limiter.allows(account)) return 'locked';
    if (isRightCode) return 'in';
    this.limiter.failed(account);
    return 'wrong';
  }
}
