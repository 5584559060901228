// The words for running some of a project's tests, and for what became of each.

/** A test or a suite, as its source shows it. */
export interface FoundTest {
  name: string;
  /** Set where the runner's name for it differs or is worked out at run time: the source of a regular expression. */
  pattern: string | null;
  /** Offsets in the file. */
  start: number;
  end: number;
  isSuite: boolean;
  /** It starts tests of its own as it runs. */
  hasSubtests: boolean;
  children: FoundTest[];
}

export type TestName = Pick<FoundTest, 'name' | 'pattern' | 'isSuite' | 'hasSubtests'>;

export interface ChosenFile {
  /** Absolute. */
  file: string;
  /** Each with its suites in front. Null stands for the whole file. */
  tests: TestName[][] | null;
}

export interface TestResult {
  /** The source file, as it was given. */
  file: string;
  /** The suites and the test. A fault outside any test has only its suites, and one of the whole file has none. */
  path: string[];
  outcome: 'passed' | 'failed' | 'skipped' | 'broken';
  message?: string | undefined;
  ms?: number | undefined;
  /** Its name in `Report.tests`. */
  countedAs: string;
}

/** How to start a command so that it runs the chosen tests. */
export interface SelectedRun {
  text: string;
  env: Record<string, string>;
  /** Loads the probes, in place of their own bundle. */
  preload?: string;
  /** Once the command has ended. */
  results: () => TestResult[];
}
