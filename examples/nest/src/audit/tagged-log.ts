import { Injectable, Scope } from '@nestjs/common';

@Injectable({ scope: Scope.TRANSIENT })
export class TaggedLog {
  tag = '';

  line(text: string): string {
    return `[${this.tag}] ${text}`;
  }
}
