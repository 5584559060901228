// Runs the analyzer off the extension host's thread. It keeps each folder's facts, so an edit parses one file.
import { parentPort } from 'node:worker_threads';
import { prepare } from '../../analyzer/analyze';
import { LiveAnalysis } from '../../analyzer/incremental/live-analysis';
import { entryOf, memoized } from '../../analyzer/model/collections';
import type { Report } from '../../analyzer/model/report';
import { openProject } from '../../analyzer/open-project';
import type { Project } from '../../analyzer/project/project';
import { withPrediction } from '../../runtime/simulate/prediction';
import { withObservation } from '../../runtime/trace/observed-report';
import type { AnalysisRequest, FromWorker, ToWorker } from './protocol';
import { differenceOf } from './report-difference';

const projects = new Map<string, Project>();
const observations = new Map<string, AnalysisRequest['observation']>();
const answered = new Map<string, { id: number; report: Report }>();
const analysisOf = memoized((project: Project) => new LiveAnalysis(project));

async function reportFor({ folder, changed, unsaved, load }: Omit<AnalysisRequest, 'observation'>): Promise<Report> {
  const project = entryOf(projects, folder, () => openProject(folder, { cache: true }));
  for (const path of changed) project.changed(path);
  project.setUnsaved(new Map(unsaved));
  await prepare(project);
  const planned = load && analysisOf(project).anew();
  const report = planned
    ? await withPrediction(planned.report, planned.plans(), load, { timeline: true })
    : analysisOf(project).current().report;
  const observation = observations.get(folder);
  return observation ? withObservation(report, observation, folder, [...project.files(), ...project.excludedFiles()]) : report;
}

parentPort?.on('message', (message: ToWorker) => {
  if (message.type !== 'analyze') {
    if (message.type === 'forget') for (const table of [projects, answered]) table.delete(message.folder);
    observations.set(message.folder, message.type === 'observe' ? message.observation : null);
    return;
  }
  const { id, since, request } = message;
  const answer = (reply: FromWorker): void => parentPort?.postMessage(reply);
  reportFor(request)
    .then((report) => {
      const last = answered.get(request.folder);
      answer({ id, report: differenceOf(last?.id === since ? last?.report : undefined, report) });
      answered.set(request.folder, { id, report });
      projects.get(request.folder)?.facts.save();
    })
    .catch((error: unknown) => {
      answer({ id, error: error instanceof Error ? (error.stack ?? error.message) : String(error) });
    });
});
