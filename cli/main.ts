import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { DEFAULT_LOAD } from '../analyzer/model/plan';
import { causeOf } from '../analyzer/model/words';
import { description, version } from '../package.json';
import type { AnalyzeOptions } from './analyze';
import { FORMAT_NAMES } from './formats/names';
import type { RunOptions } from './run';
import type { SimulateOptions } from './simulate';
import { UsageError, WRONG_CALL } from './usage';

const MOST_REQUESTS = 10_000;

function withOutputOptions(command: Command): Command {
  return command
    .addOption(new Option('--format <format>', 'how to print the report').choices(FORMAT_NAMES).default('text'))
    .option('--out <file>', 'write the report to a file')
    .option('--all', 'in the text report, also list info findings and beans from libraries')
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
    .passThroughOptions()
    .action(async (command: [string, ...string[]], options: RunOptions) => {
      process.exitCode = await (await import('./run')).runCommand(command, options);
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
