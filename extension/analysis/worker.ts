// Runs the analyzer off the extension host's thread. It keeps each folder's facts, so an edit parses one file.
import { parentPort } from 'node:worker_threads';
import { analyzeWithPlans, prepare } from '../../analyzer/analyze';
import { entryOf } from '../../analyzer/model/collections';
import type { Report } from '../../analyzer/model/report';
import { openProject } from '../../analyzer/open-project';
import type { Project } from '../../analyzer/project/project';
import { withPrediction } from '../../runtime/simulate/prediction';
import { withObservation } from '../../runtime/trace/observed-report';
import type { AnalysisRequest, FromWorker, ToWorker } from './protocol';

const projects = new Map<string, Project>();
const observations = new Map<string, AnalysisRequest['observation']>();

async function reportFor({ folder, changed, unsaved, load }: Omit<AnalysisRequest, 'observation'>): Promise<Report> {
  const project = entryOf(projects, folder, () => openProject(folder, { cache: true }));
  for (const path of changed) project.changed(path);
  project.setUnsaved(new Map(unsaved));
  await prepare(project);
  const { report: declared, plans } = analyzeWithPlans(project);
  const report = load ? await withPrediction(declared, plans(), load, { timeline: true }) : declared;
  const observation = observations.get(folder);
  return observation ? withObservation(report, observation, folder, [...project.files(), ...project.excludedFiles()]) : report;
}

parentPort?.on('message', (message: ToWorker) => {
  if (message.type !== 'analyze') {
    if (message.type === 'forget') projects.delete(message.folder);
    observations.set(message.folder, message.type === 'observe' ? message.observation : null);
    return;
  }
  const { id, request } = message;
  const answer = (reply: FromWorker): void => parentPort?.postMessage(reply);
  reportFor(request)
    .then((report) => {
      answer({ id, report });
      projects.get(request.folder)?.facts.save();
    })
    .catch((error: unknown) => {
      answer({ id, error: error instanceof Error ? (error.stack ?? error.message) : String(error) });
    });
});
