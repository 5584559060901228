import { Worker } from 'node:worker_threads';
import type { Report } from '../../analyzer/model/report';
import type { AnalysisRequest, Answers, FromWorker, Question, ToWorker } from './protocol';
import { patched } from './report-difference';

interface Waiting {
  resolve: (answer: Answers[keyof Answers]) => void;
  reject: (error: Error) => void;
}

/** The extension host's end of the worker, which starts at the first request and again after it has died. */
export class WorkerClient {
  private worker: Worker | undefined;
  private readonly waiting = new Map<number, Waiting>();
  private readonly sent = new Map<string, AnalysisRequest['observation']>();
  private readonly answered = new Map<string, { serial: number; report: Report }>();
  private lastId = 0;

  constructor(private readonly script: string) {}

  async analyze({ observation, ...request }: AnalysisRequest): Promise<Report> {
    const { folder } = request;
    if (this.sent.get(folder) !== observation) this.post({ type: 'observe', folder, observation });
    this.sent.set(folder, observation);
    const last = this.answered.get(folder);
    const serial = ++this.lastId;
    const report = patched(last?.report, await this.ask({ type: 'analyze', serial, since: last?.serial, ...request }));
    this.answered.set(folder, { serial, report });
    return report;
  }

  ask<Asked extends Question>(question: Asked): Promise<Answers[Asked['type']]> {
    const id = ++this.lastId;
    return new Promise((resolve, reject) => {
      this.waiting.set(id, { resolve: resolve as Waiting['resolve'], reject });
      this.post({ id, question });
    });
  }

  private post(message: ToWorker): void {
    (this.worker ??= this.start()).postMessage(message);
  }

  forget(folder: string): void {
    this.sent.delete(folder);
    this.answered.delete(folder);
    this.worker?.postMessage({ type: 'forget', folder } satisfies ToWorker);
  }

  private start(): Worker {
    const worker = new Worker(this.script);
    let cause = new Error('The analysis worker stopped.');
    worker.on('message', (reply: FromWorker) => {
      const waiting = this.waiting.get(reply.id);
      this.waiting.delete(reply.id);
      if ('answer' in reply) waiting?.resolve(reply.answer);
      else waiting?.reject(new Error(reply.error));
    });
    worker.on('error', (error) => (cause = error));
    worker.on('exit', () => {
      this.worker = undefined;
      this.sent.clear();
      for (const { reject } of this.waiting.values()) reject(cause);
      this.waiting.clear();
    });
    return worker;
  }

  dispose(): void {
    this.waiting.clear();
    void this.worker?.terminate();
  }
}
