import { describe, expect, test } from 'vitest';
import { container } from '../src/container.js';
import { Transfer } from '../src/transfer.js';

describe('a transfer', () => {
  test('is audited', () => {
    expect(container.get(Transfer).send(30, 'checking', 'savings')).toContain('audit: 30 from checking to savings');
  });

  test('debits one account', () => {
    expect(container.get(Transfer).send(5, 'savings', 'checking')).toContain('savings -5');
  });

  test('credits the other', () => {
    expect(container.get(Transfer).send(5, 'savings', 'checking')).toContain('checking +5');
  });
});
