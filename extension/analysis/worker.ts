// Runs the analyzer off the extension host's thread. It keeps each folder's facts, so an edit parses one file.
import { parentPort } from 'node:worker_threads';
import { entryOf } from '../../analyzer/model/collections';
import type { Report } from '../../analyzer/model/report';
import { openProject, openReportCache } from '../../analyzer/open-project';
import { withObservation } from '../../runtime/trace/observed-report';
import type { AnalysisRequest, Answers, FromWorker, Question, ToWorker } from './protocol';
import { differenceOf } from './report-difference';
import { Session } from './session';

const sessions = new Map<string, Session>();
const observations = new Map<string, AnalysisRequest['observation']>();
const answered = new Map<string, { serial: number; report: Report }>();

const PROGRESS_MS = 300;

const reply = (content: FromWorker): void => parentPort?.postMessage(content);

function openSession(folder: string): Session {
  const project = openProject(folder, { cache: true });
  let due = 0;
  project.onWork = project.facts.onWork = (): void => {
    if (performance.now() < due) return;
    due = performance.now() + PROGRESS_MS;
    reply({ folder, progress: project.describeWork() });
  };
  return new Session(project, openReportCache(project));
}

async function answerTo(question: Question): Promise<Answers[Question['type']]> {
  const { folder } = question;
  const session = entryOf(sessions, folder, () => openSession(folder));
  if (question.type === 'fixes') return session.fixes(question.finding);
  if (question.type === 'trial') return session.trial(question.bean, question.scope);
  const declared = await session.analyze(question.changed, new Map(question.unsaved), question.load);
  const { project } = session;
  const observation = observations.get(folder);
  const report = observation
    ? withObservation(declared, observation, folder, [...project.files(), ...project.excludedFiles()])
    : declared;
  const last = answered.get(folder);
  answered.set(folder, { serial: question.serial, report });
  return differenceOf(last?.serial === question.since ? last?.report : undefined, report);
}

parentPort?.on('message', (message: ToWorker) => {
  if (!('id' in message)) {
    if (message.type === 'forget') for (const table of [sessions, answered]) table.delete(message.folder);
    observations.set(message.folder, message.type === 'observe' ? message.observation : null);
    return;
  }
  const { id, question } = message;
  answerTo(question)
    .then((answer) => {
      reply({ id, answer });
      return question.type === 'analyze' ? sessions.get(question.folder)?.settle() : undefined;
    })
    .catch((error: unknown) => {
      reply({ id, error: error instanceof Error ? (error.stack ?? error.message) : String(error) });
    });
});
