// `work(n)` builds one store and n jobs in each of the five frameworks. A test file is this text followed by a suite.
import 'reflect-metadata';
import * as nest from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import * as awilix from 'awilix';
import * as own from 'beanscope/container';
import * as inversify from 'inversify';
import * as tsyringe from 'tsyringe';

@nest.Injectable()
class NestStore {}
@nest.Injectable({ scope: nest.Scope.TRANSIENT })
class NestJob {
  constructor(@nest.Inject(NestStore) _store: NestStore) {}
}
@nest.Module({ providers: [NestStore, NestJob] })
class JobModule {}

class OwnStore {}
class OwnJob {
  store = own.inject(OwnStore);
}

@inversify.injectable()
class InversifyStore {}
@inversify.injectable()
class InversifyJob {
  constructor(@inversify.inject(InversifyStore) _store: InversifyStore) {}
}

@tsyringe.injectable()
class TsyringeStore {}
@tsyringe.injectable()
class TsyringeJob {
  constructor(@tsyringe.inject(TsyringeStore) _store: TsyringeStore) {}
}

class AwilixStore {}
class AwilixJob {
  constructor({ store: _store }: { store: AwilixStore }) {}
}

export class Broken {
  constructor() {
    throw new Error('broken on purpose');
  }
}

export async function work(jobs: number, beforeEachJob = async () => {}) {
  const application = await NestFactory.createApplicationContext(JobModule, { logger: false });
  const context = await own.createContext({ beans: [own.bean(OwnStore), own.bean(OwnJob, { scope: 'prototype' })] });
  const container = new inversify.Container();
  container.bind(InversifyStore).toSelf().inSingletonScope();
  container.bind(InversifyJob).toSelf();
  const child = tsyringe.container.createChildContainer().registerSingleton(TsyringeStore);
  const root = awilix
    .createContainer()
    .register({ store: awilix.asClass(AwilixStore).singleton(), job: awilix.asClass(AwilixJob) });
  for (let job = 0; job < jobs; job++) {
    await beforeEachJob();
    await application.resolve(NestJob);
    context.getBean(OwnJob);
    container.get(InversifyJob);
    child.resolve(TsyringeJob);
    root.resolve('job');
  }
  await application.close();
  await context.close();
}

export function fail() {
  const root = awilix.createContainer().register({ broken: awilix.asFunction(() => tsyringe.container.resolve(Broken)) });
  root.resolve('broken');
}
