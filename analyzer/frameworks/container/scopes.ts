import type { FrameworkInfo } from '../../model/scope';
import { SPRING_SCOPES } from '../spring-scopes';

export const CONTAINER: FrameworkInfo = {
  id: 'container',
  title: 'beanscope/container',
  containerWord: 'Context',
  scopes: SPRING_SCOPES,
};
