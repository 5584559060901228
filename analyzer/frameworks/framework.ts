import type { FrameworkInfo } from '../model/scope';
import type { Trial } from '../model/trial';
import type { Wiring } from '../model/wiring';
import type { Gap } from '../model/finding';
import type { Project } from '../project/project';

export interface WiredProject {
  /** One for each application. Where two have a bean in common, the first one's is shown. */
  wirings: Wiring[];
  /** Those that belong to no one application. */
  gaps: Gap[];
  /** Files that do not parse. No finding may rest on one. */
  unsoundFiles: string[];
}

export interface Framework {
  info: FrameworkInfo;
  /** Loads a parser that cannot be loaded synchronously, if `wire` will need it. */
  prepare?: (project: Project) => Promise<void>;
  /** It must be cheap where the project does not use the framework. */
  wire: (project: Project, trial?: Trial) => WiredProject;
}
