import { Inject, Injectable } from '@nestjs/common';
import { REQUEST } from '@nestjs/core';
import type { IncomingMessage } from 'node:http';

@Injectable()
export class AuditTrail {
  constructor(@Inject(REQUEST) private readonly request: IncomingMessage) {}

  customer(): string {
    return String(this.request.headers['x-customer'] ?? 'guest');
  }
}
