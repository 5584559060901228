import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { DEFAULT_LOAD } from '../analyzer/model/plan';
import { causeOf } from '../analyzer/model/words';
import { description, version } from '../package.json';
import type { AnalyzeOptions } from './analyze';
import { FORMATS } from './formats';
import type { ReportOptions } from './report';
import type { RunOptions } from './run';
import type { SimulateOptions } from './simulate';
import { UsageError, WRONG_CALL } from './usage';

const MOST_REQUESTS = 10_000;

function withOutputOptions(command: Command): Command {
  return command
    .addOption(new Option('--format <format>', 'how to print the report').choices(Object.keys(FORMATS)).default('text'))
    .option('--out <file>', 'write the report to a file')
    .option('--all', 'also list info findings, beans from libraries, and every gap, context and test')
    .option('--baseline <file>', 'leave out the findings that this baseline lists')
    .option('--no-baseline', 'apply no baseline, not even that of beanscope.config.json')
    .option('--source-root <dir>', 'the folder that the paths in SARIF start from (default: the analysed one)')
    .option('--no-cache', 'parse every file again, and store nothing');
}

function wholeNumberFrom(least: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= MOST_REQUESTS) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${MOST_REQUESTS}.`);
  };
}

// The commands are imported late, so that --help and a wrong call do not wait for the parser to load.
function program(): Command {
  const root = new Command('beanscope')
    .description(description)
    .version(version)
    .exitOverride()
    .configureOutput({
      outputError: (text, write) => {
        write(
          `beanscope: ${text
            .replace(/^error: /, '')
            .trim()
            .replaceAll('\n', ' ')}\n`,
        );
      },
    })
    .enablePositionalOptions();

  withOutputOptions(
    root.command('analyze').description('show each bean, its real scope and what is wrong, without running any code'),
  )
    .argument('[dir]', 'the folder to analyse', '.')
    .addOption(
      new Option('--fail-on <severity>', 'exit 1 on a finding of this severity or worse')
        .choices(['error', 'warning', 'never'])
        .default('error'),
    )
    .option('--write-baseline <file>', "accept today's errors and warnings: list them in a baseline, and exit 0")
    .action(async (folder: string, options: AnalyzeOptions) => {
      process.exitCode = await (await import('./analyze')).analyzeCommand(folder, options);
    });

  withOutputOptions(
    root.command('simulate').description('predict instance counts with a dry run, in which none of your code runs'),
  )
    .argument('[dir]', 'the folder to analyse', '.')
    .option('--requests <n>', 'how many requests each handler gets', wholeNumberFrom(0), DEFAULT_LOAD.requests)
    .option('--sessions <m>', 'how many HTTP sessions they are spread over', wholeNumberFrom(1), DEFAULT_LOAD.sessions)
    .action(async (folder: string, options: SimulateOptions) => {
      await (await import('./simulate')).simulateCommand(folder, options);
    });

  withOutputOptions(
    root.command('run').description('run a test command with probes attached, and count the instances that it builds'),
  )
    .usage('[options] -- <command...>')
    .argument('<command...>', 'the command and its arguments, such as: npm test')
    .option('--dir <dir>', 'the folder to analyse and to start the command in', '.')
    .option('--trace <dir>', 'also keep the trace in this folder, beside any that are there')
    .passThroughOptions()
    .action(async (command: [string, ...string[]], options: RunOptions) => {
      process.exitCode = await (await import('./run')).runCommand(command, options);
    });

  withOutputOptions(
    root.command('report').description('show the counts of traces that `run --trace` kept, merged into one report'),
  )
    .argument('<traces...>', 'folders of traces, or single trace files')
    .option('--dir <dir>', 'the folder to analyse: a checkout of what was run', '.')
    .action(async (traces: string[], options: ReportOptions) => {
      await (await import('./report')).reportCommand(traces, options);
    });
  return root;
}

// The reader of a pipe may stop early, as `head` does.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

program()
  .parseAsync()
  .catch((error: unknown) => {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? 0 : WRONG_CALL;
      return;
    }
    const text =
      error instanceof UsageError || !(error instanceof Error)
        ? causeOf(error)
        : `internal error: ${error.stack ?? error.message}`;
    process.stderr.write(`beanscope: ${text}\n`);
    process.exitCode = WRONG_CALL;
  });
