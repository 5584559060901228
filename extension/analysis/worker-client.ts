import { Worker } from 'node:worker_threads';
import type { Report } from '../../analyzer/model/report';
import { causeOf } from '../../analyzer/model/words';
import type { AnalysisRequest, Answers, FromWorker, Question, ToWorker } from './protocol';
import { patched } from './report-difference';

interface Waiting {
  resolve: (answer: Answers[keyof Answers]) => void;
  reject: (error: Error) => void;
}

class WorkerDied extends Error {}

/** No more often, since what ended one worker may end them all. */
async function twice<T>(work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof WorkerDied) return work();
    throw error;
  }
}

/** The extension host's end of the worker, which starts at the first request. If it dies, another takes over what was asked. */
export class WorkerClient {
  private worker: Worker | undefined;
  private readonly waiting = new Map<number, Waiting>();
  private readonly sent = new Map<string, AnalysisRequest['observation']>();
  private readonly answered = new Map<string, { serial: number; report: Report }>();
  private readonly requests = new Map<string, AnalysisRequest>();
  private lastId = 0;

  constructor(
    private readonly script: string,
    private readonly onProgress?: (folder: string, progress: string) => void,
  ) {}

  analyze(request: AnalysisRequest): Promise<Report> {
    this.requests.set(request.folder, request);
    return twice(() => this.analyzeOnce(request));
  }

  /** About the folder's last analysis, which a new worker makes again first. */
  ask<Asked extends Exclude<Question, { type: 'analyze' }>>(question: Asked): Promise<Answers[Asked['type']]> {
    return twice(async () => {
      const request = this.requests.get(question.folder);
      if (request && !this.sent.has(request.folder)) await this.analyzeOnce(request);
      return this.send(question);
    });
  }

  private async analyzeOnce({ observation, ...request }: AnalysisRequest): Promise<Report> {
    const { folder } = request;
    if (this.sent.get(folder) !== observation) this.post({ type: 'observe', folder, observation });
    this.sent.set(folder, observation);
    const last = this.answered.get(folder);
    const serial = ++this.lastId;
    const report = patched(last?.report, await this.send({ type: 'analyze', serial, since: last?.serial, ...request }));
    this.answered.set(folder, { serial, report });
    return report;
  }

  private send<Asked extends Question>(question: Asked): Promise<Answers[Asked['type']]> {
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
    for (const table of [this.sent, this.answered, this.requests]) table.delete(folder);
    this.worker?.postMessage({ type: 'forget', folder } satisfies ToWorker);
  }

  private start(): Worker {
    const worker = new Worker(this.script);
    let cause = 'The analysis worker stopped.';
    worker.on('message', (reply: FromWorker) => {
      if ('progress' in reply) {
        this.onProgress?.(reply.folder, reply.progress);
        return;
      }
      const waiting = this.waiting.get(reply.id);
      this.waiting.delete(reply.id);
      if ('answer' in reply) waiting?.resolve(reply.answer);
      else waiting?.reject(new Error(reply.error));
    });
    worker.on('error', (error) => (cause = `The analysis worker stopped: ${causeOf(error)}`));
    worker.on('exit', () => {
      this.worker = undefined;
      this.sent.clear();
      for (const { reject } of this.waiting.values()) reject(new WorkerDied(cause));
      this.waiting.clear();
    });
    return worker;
  }

  dispose(): void {
    this.waiting.clear();
    void this.worker?.terminate();
  }
}
