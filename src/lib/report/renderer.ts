import { InputError, messageOf } from '../core/errors.js';
import { step, type TaskOptions, warn } from '../core/progress.js';
import { findProgram } from '../core/programs.js';
import type { Book } from './book.js';
import { renderEmbedded } from './embedded/render.js';
import { renderWithQuarto } from './quarto/render.js';

export type Renderer = 'embedded' | 'quarto';

/** Writes a book's pages into a folder, and says which renderer did. */
export type Render = (book: Book, folder: string, task: TaskOptions) => Promise<Renderer>;

/** With no choice made, Quarto renders if it is on the PATH, and the embedded renderer if not or if Quarto fails. */
export function chooseRenderer(choice?: Renderer): Render {
  const quarto = choice === 'embedded' ? undefined : findProgram('quarto');
  if (choice === 'quarto' && !quarto) {
    throw new InputError('Quarto is not on the PATH.', 'Install it from quarto.org, or use --renderer embedded.');
  }
  return async (book, folder, task) => {
    if (quarto) {
      step(task, 'Rendering with Quarto');
      try {
        await renderWithQuarto(quarto, book, folder, task);
        return 'quarto';
      } catch (error) {
        task.signal?.throwIfAborted();
        const problem = `Quarto failed:\n${messageOf(error).trim().split('\n').slice(-12).join('\n')}`;
        if (choice) throw new InputError(problem, 'Update Quarto, or use --renderer embedded.', { cause: error });
        warn(task, `${problem}\nThe embedded renderer takes over.`);
      }
    }
    step(task, 'Rendering');
    await renderEmbedded(book, folder);
    return 'embedded';
  };
}
