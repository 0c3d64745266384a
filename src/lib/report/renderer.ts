import { InputError, messageOf } from '../core/errors.js';
import { listOf } from '../core/format.js';
import { findProgram } from '../core/programs.js';
import { step, type TaskOptions, warn } from '../core/progress.js';
import type { Book } from './book.js';
import { renderEmbedded } from './embedded/render.js';
import { type Format, QUARTO_FORMATS } from './quarto/project.js';
import { printWithQuarto, renderWithQuarto } from './quarto/render.js';

export type Renderer = 'embedded' | 'quarto';

/** Writes a book's pages into a folder. It says which renderer made the report, and gives a PDF's or Word file's bytes. */
export type Render = (
  book: Book,
  folder: string,
  task: TaskOptions,
) => Promise<{ renderer: Renderer; printed?: Uint8Array }>;

const GET_QUARTO = 'Install Quarto 1.9 or later from https://quarto.org/docs/get-started/';
const PRINT_PAGES = 'leave out --format, and print the HTML report from a browser';

/** The end of what Quarto said, without its stack traces. */
const failureOf = (error: unknown) =>
  `Quarto failed:\n${messageOf(error)
    .trim()
    .split('\n')
    .filter((line) => !/^(\t| +at )/.test(line))
    .slice(-12)
    .join('\n')}`;

/** For pages, with no choice made, Quarto renders if it is on the PATH, and the embedded renderer if not or if it fails. */
export function chooseRenderer(choice?: Renderer, format: Format = 'html'): Render {
  if (!Object.hasOwn(QUARTO_FORMATS, format)) {
    throw new InputError(`There is no format "${format}".`, `Choose ${listOf(Object.keys(QUARTO_FORMATS), 'or')}.`);
  }
  const quarto = choice === 'embedded' ? undefined : findProgram('quarto');
  if (format !== 'html') {
    if (choice === 'embedded') {
      throw new InputError(
        `The embedded renderer can't write ${format}: Quarto does.`,
        'Leave out --renderer or --format.',
      );
    }
    if (quarto) return printer(quarto, format);
    throw new InputError(
      `--format ${format} needs Quarto, which is not on the PATH.`,
      `${GET_QUARTO}; or ${PRINT_PAGES}.`,
    );
  }
  if (choice === 'quarto' && !quarto) {
    throw new InputError('Quarto is not on the PATH.', `${GET_QUARTO}, or use --renderer embedded.`);
  }
  return async (book, folder, task) => {
    if (quarto) {
      step(task, 'Rendering with Quarto');
      try {
        await renderWithQuarto(quarto, book, folder, task);
        return { renderer: 'quarto' };
      } catch (error) {
        task.signal?.throwIfAborted();
        if (choice)
          throw new InputError(failureOf(error), 'Update Quarto, or use --renderer embedded.', { cause: error });
        warn(task, `${failureOf(error)}\nThe embedded renderer takes over.`);
      }
    }
    step(task, 'Rendering');
    await renderEmbedded(book, folder);
    return { renderer: 'embedded' };
  };
}

/** The pages are written too, in no time, so that they never describe an earlier run. */
function printer(quarto: string, format: Format): Render {
  return async (book, folder, task) => {
    step(task, 'Rendering with Quarto');
    const printed = await printWithQuarto(quarto, book, format, task).catch((error: unknown) => {
      task.signal?.throwIfAborted();
      throw new InputError(failureOf(error), `${GET_QUARTO}; or ${PRINT_PAGES}.`, { cause: error });
    });
    await renderEmbedded(book, folder);
    return { renderer: 'quarto', printed };
  };
}
