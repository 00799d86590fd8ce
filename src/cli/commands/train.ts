import type { Command } from 'commander';
import { InvalidInputError, messageOf } from '../../errors.js';
import { MODEL_NAMES, trainRequestSchema } from '../../queue/types/training.js';
import { printTraining, runTraining } from '../run-training.js';
import { whileWorking } from '../while-working.js';
import { withStore } from '../with-store.js';

export default function trainCommand(program: Command): void {
  program
    .command('train')
    .description('train models, here and on any workers that are running')
    .argument('[model]', `${MODEL_NAMES.join(', ')} (default: all that the data allows)`)
    .option('--model <model>', 'the same as the argument')
    .option('--target <target>', 'a sentiment target')
    .option('--algorithm <name>', 'such as boosted-trees or random-forest')
    .option('--preset <name>', 'default or classic')
    .option('--feature-set <name>', 'default or classic')
    .option('--split <name>', 'time or random')
    .option('--params <json>', "the algorithm's parameters", (text) => readJson('--params', text))
    .option('--tune [json]', 'search a grid by cross-validation', (text) => readJson('--tune', text))
    .option('--seed <number>', 'the random seed', Number)
    .option('--promote', 'go live even if worse than the live version')
    .option('--no-promote', 'never go live')
    .option('--json', 'print the result, with its metrics, as JSON')
    .action((model: string | undefined, { json, ...options }: { json?: boolean }) => {
      const request = trainRequestSchema.parse({ model, ...options });
      return withStore(
        async (session) => {
          const result = await whileWorking(session, () => runTraining(session, request));
          if (!result) {
            console.error('Stopped. The job stays queued, and the next worker will take it up.');
            process.exitCode = 1;
          } else if (json) console.log(JSON.stringify(result));
          else printTraining(result);
        },
        { drains: true },
      );
    });
}

function readJson(flag: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new InvalidInputError(flag, `is not JSON (${messageOf(cause)})`, { cause });
  }
}
