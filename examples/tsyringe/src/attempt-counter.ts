import { singleton } from 'tsyringe';

export interface Limiter {
  allows(account: string): boolean;
  failed(account: string): void;
}

@singleton()
export class AttemptCounter implements Limiter {
  private readonly failures = new Map<string, number>();

  allows(account: string): boolean {
    return (this.failures.get(account) ?? 0) < 3;
  }

  failed(account: string): void {
    this.failures.set(account, (this.failures.get(account) ?? 0) + 1);
  }
}
