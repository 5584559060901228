import './container';
import { container } from 'tsyringe';
import { CodeLogin } from './code-login';
import { PasswordLogin } from './password-login';

const password = container.resolve(PasswordLogin);
for (let attempt = 1; attempt <= 4; attempt++) console.log('password:', password.attempt('admin', false));
console.log('code:', container.resolve(CodeLogin).attempt('admin', true));
