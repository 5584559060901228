import '../src/container';
import assert from 'node:assert/strict';
import { container } from 'tsyringe';
import { CodeLogin } from '../src/code-login';
import { PasswordLogin } from '../src/password-login';

describe('an account is locked', () => {
  it('after three wrong passwords', () => {
    const answers = [false, false, false, true].map((isRight) => container.resolve(PasswordLogin).attempt('first', isRight));
    assert.deepEqual(answers, ['wrong', 'wrong', 'wrong', 'locked']);
  });

  it('after three wrong codes', () => {
    const answers = [false, false, false, true].map((isRight) => container.resolve(CodeLogin).attempt('second', isRight));
    assert.deepEqual(answers, ['wrong', 'wrong', 'wrong', 'locked']);
  });
});
