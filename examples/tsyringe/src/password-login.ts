import { injectable } from 'tsyringe';
import { AttemptCounter } from './attempt-counter';

@injectable()
export class PasswordLogin {
  constructor(private readonly limiter: AttemptCounter) {}

  attempt(account: string, isRightPassword: boolean): 'in' | 'wrong' | 'locked' {
    if (!this.limiter.allows(account)) return 'locked';
    if (isRightPassword) return 'in';
    this.limiter.failed(account);
    return 'wrong';
  }
}
