// Runs the analyzer off the extension host's thread. It keeps each folder's facts, so an edit parses one file.
import { parentPort } from 'node:worker_threads';
import { entryOf } from '../../analyzer/model/collections';
import { openProject } from '../../analyzer/open-project';
import { withObservation } from '../../runtime/trace/observed-report';
import type { AnalysisRequest, Answers, FromWorker, Question, ToWorker } from './protocol';
import { Session } from './session';

const sessions = new Map<string, Session>();
const observations = new Map<string, AnalysisRequest['observation']>();

async function answerTo(question: Question): Promise<Answers[Question['type']]> {
  const { folder } = question;
  const session = entryOf(sessions, folder, () => new Session(openProject(folder, { cache: true })));
  if (question.type === 'fixes') return session.fixes(question.finding);
  if (question.type === 'trial') return session.trial(question.bean, question.scope);
  const report = await session.analyze(question.changed, new Map(question.unsaved), question.load);
  const { project } = session;
  const observation = observations.get(folder);
  return observation ? withObservation(report, observation, folder, [...project.files(), ...project.excludedFiles()]) : report;
}

parentPort?.on('message', (message: ToWorker) => {
  if (!('id' in message)) {
    if (message.type === 'forget') sessions.delete(message.folder);
    observations.set(message.folder, message.type === 'observe' ? message.observation : null);
    return;
  }
  const { id, question } = message;
  const reply = (content: FromWorker): void => parentPort?.postMessage(content);
  answerTo(question)
    .then((answer) => {
      reply({ id, answer });
      if (question.type === 'analyze') sessions.get(question.folder)?.project.facts.save();
    })
    .catch((error: unknown) => {
      reply({ id, error: error instanceof Error ? (error.stack ?? error.message) : String(error) });
    });
});
