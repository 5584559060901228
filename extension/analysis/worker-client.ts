import { Worker } from 'node:worker_threads';
import type { Report } from '../../analyzer/model/report';
import type { AnalysisRequest, FromWorker, ToWorker } from './protocol';
import { patched, type ReportDifference } from './report-difference';

interface Waiting {
  resolve: (difference: ReportDifference) => void;
  reject: (error: Error) => void;
}

/** The extension host's end of the worker, which starts at the first request and again after it has died. */
export class WorkerClient {
  private worker: Worker | undefined;
  private readonly waiting = new Map<number, Waiting>();
  private readonly sent = new Map<string, AnalysisRequest['observation']>();
  private readonly answered = new Map<string, { id: number; report: Report }>();
  private lastId = 0;

  constructor(private readonly script: string) {}

  async analyze({ observation, ...request }: AnalysisRequest): Promise<Report> {
    const id = ++this.lastId;
    const last = this.answered.get(request.folder);
    const difference = await new Promise<ReportDifference>((resolve, reject) => {
      this.waiting.set(id, { resolve, reject });
      const worker = (this.worker ??= this.start());
      const { folder } = request;
      if (this.sent.get(folder) !== observation) worker.postMessage({ type: 'observe', folder, observation } satisfies ToWorker);
      this.sent.set(folder, observation);
      worker.postMessage({ type: 'analyze', id, since: last?.id, request } satisfies ToWorker);
    });
    const report = patched(last?.report, difference);
    this.answered.set(request.folder, { id, report });
    return report;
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
      if ('report' in reply) waiting?.resolve(reply.report);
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
